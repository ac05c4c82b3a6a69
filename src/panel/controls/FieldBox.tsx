import type { JSX } from 'preact';
import type { Store } from '../state/store';
import { ComboBox, type ComboBoxProps } from './ComboBox';

interface Props extends Omit<ComboBoxProps, 'names'> {
  store: Store;
  /** Listed before the other fields. */
  first?: () => string[];
}

/** A combo box over the fields of the loaded entries and of the mapping, each with a value. */
export function FieldBox({ store, first = () => [], ...props }: Props): JSX.Element {
  return (
    <ComboBox
      {...props}
      names={() => [...first(), ...store.fields.all.value]}
      exampleOf={(name) => store.fields.exampleOf(name)}
      // A name that the loaded entries hold needs no list from the server.
      onOpen={(draft) => store.fields.all.value.has(draft) || void store.fields.loadMapping()}
      onPause={(names, cancelled) => void store.fields.loadExamples(names, cancelled)}
    />
  );
}
