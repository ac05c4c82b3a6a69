// Keeps only the entries that have the anchor's pod, thread or any other field.
import type { JSX } from 'preact';
import { chosenValue, isPresent, prefixFieldsOf } from '../../entries/chosen-field';
import type { EntryFields } from '../../entries/fields';
import { fieldInRole, type Role } from '../../entries/roles';
import type { Store } from '../state/store';
import { fieldLabel } from '../text/field-label';
import { shownText } from '../text/visible';
import { Chip } from './Chip';
import { FieldBox } from './FieldBox';

interface Props {
  store: Store;
  /** It applies to many entries, each with its own values. */
  isForMany?: boolean;
}

const USUAL_ROLES: Role[] = ['pod', 'container', 'host', 'file', 'service', 'thread', 'trace id'];

/** The anchor's fields, by the word that people use for each. */
function usualFields(anchor: EntryFields | undefined): Map<string, string> {
  if (!anchor) return new Map();
  const usual = new Map<string, string>();
  for (const role of USUAL_ROLES) {
    const name = fieldInRole(anchor, role);
    if (name) usual.set(role, name);
  }
  for (const { part, field } of prefixFieldsOf(anchor)) if (!usual.has(part)) usual.set(part, field);
  return usual;
}

export function SameAs({ store, isForMany }: Props): JSX.Element {
  const named = (typed: string): string => usualFields(store.anchor).get(typed.trim().toLowerCase()) ?? typed;
  return (
    <FieldBox
      label="Same as this entry"
      shownLabel="Same as"
      class="scope"
      store={store}
      first={() => [...usualFields(store.anchor).keys(), ...store.fields.own.value]}
      exampleOf={(name) => store.fields.exampleOf(named(name))}
      placeholder="pod, thread…"
      title={`Keep only the entries with the same pod, thread or other field as ${isForMany ? 'each hit' : 'this entry'}`}
      onCommit={(typed) => store.addField('scope', named(typed))}
    />
  );
}

export function SameAsChip({ store, field, isForMany }: Props & { field: string }): JSX.Element {
  const anchor = isForMany ? undefined : store.anchor;
  const value = anchor && chosenValue(anchor, field);
  const isOff = anchor !== undefined && !isPresent(value);
  const about = isOff ? ' is off: this entry lacks it' : anchor ? `: ${shownText(value ?? null)}` : '';
  return (
    <Chip text={`same ${fieldLabel(field)}${about}`} isOff={isOff} onRemove={() => store.removeField('scope', field)} />
  );
}
