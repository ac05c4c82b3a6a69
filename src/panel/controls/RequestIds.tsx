// The ids that join other entries to the anchor. Each can be switched off, and others added.

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CorrelationId } from '../../entries/correlation-ids';
import { distinctIds, identityOf, pickableIds } from '../../entries/correlation-ids';
import type { Entry } from '../../entries/entry';
import { isOff, withIdSwitched } from '../../evidence/id-choices';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { idLabel } from '../text/verdicts';
import { visibleLine } from '../text/visible';
import { ComboBox } from './ComboBox';

function idsInUse({ result: { evidence }, request }: Table): CorrelationId[] {
  const reason = evidence?.candidates[0]?.reason;
  const behindValue = reason?.kind === 'id' ? [reason.via ?? [], reason.id].flat() : [];
  const { ids, streams } = request;
  return distinctIds([...ids, ...streams.flatMap((stream) => stream.ids.slice(0, 1)), ...behindValue]);
}

function nameOf(id: CorrelationId): string {
  return id.isWhole ? `${id.field}: ${id.text}` : id.text;
}

export function RequestIds({ store, table, anchor }: { store: PanelStore; table: Table; anchor: Entry }): JSX.Element {
  const { off, added } = store.choices.value.ids;
  const ids = distinctIds([...idsInUse(table), ...added, ...off]);
  const pickable = useMemo(() => pickableIds(anchor), [anchor]);
  const switchId = (id: CorrelationId, isOn: boolean): void =>
    store.choose({ ids: withIdSwitched({ off, added }, id, isOn) });
  const add = (typed: string): void => {
    const text = typed.trim();
    const isMeant = [
      (id: CorrelationId) => nameOf(id) === text,
      (id: CorrelationId) => id.text === text,
      (id: CorrelationId) => id.isWhole && id.field === text,
    ];
    const id = isMeant.map((test) => pickable.find(test)).find(Boolean);
    if (id) switchId(id, true);
    else if (text) store.problem.value = `This entry has no word or field “${text}”.`;
  };
  return (
    <>
      {ids.map((id) => (
        <label key={identityOf(id)} class="control check">
          <input
            type="checkbox"
            checked={!isOff(id, { off, added })}
            onChange={(event) => switchId(id, event.currentTarget.checked)}
          />
          Match by {idLabel(id)}
          <mark class="id clipped">{visibleLine(id.text, 40)}</mark>
        </label>
      ))}
      <ComboBox label="Also match by" placeholder="word or field" names={() => pickable.map(nameOf)} onCommit={add} />
    </>
  );
}
