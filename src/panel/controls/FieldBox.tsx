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
      exampleOf={(name) => store.fields.exampleOf(name)}
      {...props}
      names={() => [...first(), ...store.fields.all.value]}
      // A name that the loaded entries hold needs no list from the server.
      onOpen={(draft) => store.fields.all.value.has(draft) || void store.fields.loadMapping()}
      onPause={(names, cancelled) => void store.fields.loadExamples(names, cancelled)}
    />
  );
}

/** The field whose value is looked up. */
export function MainField({ store }: { store: Store }): JSX.Element {
  return (
    <FieldBox
      label="Field"
      class="main-field"
      store={store}
      value={store.choices.value.field}
      placeholder="to look up nearby, such as user.id"
      onCommit={(typed) => store.withField(typed, (chosen) => store.choose({ field: chosen }))}
    />
  );
}
