// The keys that join other entries to the anchor. Each can be switched off, and others added.

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Entry } from '../../entries/entry';
import type { Key } from '../../entries/keys';
import { distinctKeys, keyId, pickableKeys } from '../../entries/keys';
import { isOff, withKeySwitched } from '../../evidence/key-choices';
import { ComboBox } from '../controls/ComboBox';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { keyLabel } from '../text/verdicts';
import { visibleLine } from '../text/visible';

function keysInUse({ result: { evidence }, request }: Table): Key[] {
  const reason = evidence?.candidates[0]?.reason;
  const behindValue = reason?.kind === 'key' ? [reason.via ?? [], reason.key].flat() : [];
  const { keys, streams } = request;
  return distinctKeys([...keys, ...streams.flatMap((stream) => stream.keys.slice(0, 1)), ...behindValue]);
}

function nameOf(key: Key): string {
  return key.isWhole ? `${key.field}: ${key.text}` : key.text;
}

export function Keys({ store, table, anchor }: { store: PanelStore; table: Table; anchor: Entry }): JSX.Element {
  const { off, added } = store.choices.value.keys;
  const keys = distinctKeys([...keysInUse(table), ...added, ...off]);
  const pickable = useMemo(() => pickableKeys(anchor), [anchor]);
  const switchKey = (key: Key, isOn: boolean): void =>
    store.choose({ keys: withKeySwitched({ off, added }, key, isOn) });
  const add = (typed: string): void => {
    const text = typed.trim();
    const isMeant = [
      (key: Key) => nameOf(key) === text,
      (key: Key) => key.text === text,
      (key: Key) => key.isWhole && key.field === text,
    ];
    const key = isMeant.map((test) => pickable.find(test)).find(Boolean);
    if (key) switchKey(key, true);
    else if (text) store.problem.value = `This entry has no word or field “${text}”.`;
  };
  return (
    <div class="drawer">
      {keys.map((key) => (
        <label key={keyId(key)} class="control check">
          <input
            type="checkbox"
            checked={!isOff(key, { off, added })}
            onChange={(event) => switchKey(key, event.currentTarget.checked)}
          />
          {keyLabel(key)}
          <mark class="key clipped">{visibleLine(key.text, 40)}</mark>
        </label>
      ))}
      {keys.length === 0 && <span class="quiet">No key joins this entry to others.</span>}
      <ComboBox label="Add a key" placeholder="a word or field…" names={() => pickable.map(nameOf)} onCommit={add} />
    </div>
  );
}
