import type { JSX } from 'preact';
import type { ChoicesState } from '../state/choices';
import { ComboBox, type ComboBoxProps } from './ComboBox';

interface Props extends Omit<ComboBoxProps, 'names'> {
  state: ChoicesState;
  /** Offered before the other fields. */
  first?: () => string[];
}

/** A combo box over the fields of the loaded entries and of the mapping, each with a value. */
export function FieldBox({ state, first = () => [], ...props }: Props): JSX.Element {
  return (
    <ComboBox
      {...props}
      names={() => [...first(), ...state.allFields.value]}
      exampleOf={(name) => state.exampleOf(name)}
      // A name that the loaded entries hold needs no list from the server.
      onOpen={(draft) => state.allFields.value.has(draft) || void state.loadMappedFields()}
      onPause={(names, cancelled) => void state.loadExamples(names, cancelled)}
    />
  );
}
