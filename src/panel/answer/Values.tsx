// The chosen field's best value with its verdict, then the others.

import type { JSX } from 'preact';
import { useContext, useEffect, useMemo } from 'preact/hooks';
import { isInText, nearestName } from '../../entries/chosen-field';
import { entryKey, isRounded } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { hasFailed } from '../../lookup/result';
import type { RankedValue } from '../../lookup/values';
import { copyValue } from '../rows/copy-value';
import { Swatch, Value } from '../rows/Value';
import { descriptionOf } from '../state/description';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { grouped } from '../text/format';
import { lineText } from '../text/request';
import { distanceText, evidenceText } from '../text/verdicts';
import { visibleLine } from '../text/visible';
import { discoverUrlFor } from './discover-url';
import { VerdictText } from './VerdictText';

interface Props {
  store: PanelStore;
  table: Table;
}

const OTHERS_SHOWN = 4;

function Best({ store, table, best }: Props & { best: RankedValue }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { dataView, selection } = store;
  const { value, entry, verdict } = best;
  const { field } = table.question;
  const isFinal = verdict === 'own' || table.result.evidence !== undefined || !store.shown.value.isBusy;
  const link = useMemo(
    () => dataView && discoverUrlFor(dataView, field, best),
    [dataView, field, entry, best.distance],
  );
  const showEntry = (): void => {
    const position = table.rows.findIndex(({ key }) => key === entryKey(entry));
    if (position >= 0) selection.moveTo(position);
    selection.opened.value = position < 0 ? entry : undefined;
  };
  return (
    <li class="best" data-value={textOf(value)}>
      <button type="button" class="pick" title={`Show its entry: ${lineText(entry)}`} onClick={showEntry}>
        <Swatch rank={0} />
        <Value value={value} isRounded={isRounded(entry, field)} />
      </button>
      <span class="why" title={isFinal ? descriptionOf(table).verdict : undefined}>
        {isFinal ? <VerdictText value={best} /> : <span class="quiet">Looking for evidence…</span>}
      </span>
      <span class="actions">
        <button type="button" class="link" onClick={() => copyValue(notice, entry, field)}>
          Copy
        </button>
        {link && (
          <a href={link} target="_blank" rel="noreferrer" title="Every entry that holds this value, in a new tab">
            Search in Discover
          </a>
        )}
      </span>
    </li>
  );
}

function NoValue({ store, table }: Props): JSX.Element {
  const { question, result } = table;
  const { evidence } = result;
  const { verdict = 'The search for a value did not finish.' } = descriptionOf(table);
  useEffect(() => {
    if (evidence) void store.fields.loadMapping();
  }, [evidence]);
  if (store.shown.value.isBusy && (!evidence || store.namesPending.value > 0))
    return <p class="quiet">Looking for a value…</p>;
  if (!evidence || hasFailed(evidence)) return <p class="quiet">{verdict}</p>;
  const { reachMs, scanned } = evidence;
  const isUnknown = store.fields.isUnknown(question.field);
  const meant = nearestName(
    question.field,
    [...store.fields.all.value].filter((name) => name !== question.field),
  );
  return (
    <p>
      <strong>{isUnknown ? `No such field exists: ${visibleLine(question.field, 80)}.` : verdict}</strong>{' '}
      {meant && (isUnknown || isInText(question.field)) && (
        <>
          Did you mean{' '}
          <button type="button" class="link" onClick={() => store.choose({ field: meant })}>
            {visibleLine(meant)}
          </button>
          ?{' '}
        </>
      )}
      {(isUnknown ? scanned !== undefined && !meant : reachMs !== undefined || scanned !== undefined) && (
        <button type="button" class="link" onClick={() => store.lookFurther('value')}>
          Look further
        </button>
      )}
    </p>
  );
}

export function Values({ store, table }: Props): JSX.Element {
  const [best, ...others] = table.values;
  const unlisted = others.length - OTHERS_SHOWN;
  return (
    <>
      {!best && <NoValue store={store} table={table} />}
      <ul aria-label="Values" class="values" data-more={unlisted > 0 ? `and ${grouped(unlisted)} more` : undefined}>
        {best && <Best store={store} table={table} best={best} />}
        {others.slice(0, OTHERS_SHOWN).map((other, position) => (
          <li key={other.valueId} class="other" data-value={textOf(other.value)}>
            <Swatch rank={position + 1} />
            <Value value={other.value} isRounded={isRounded(other.entry, table.question.field)} />
            <span class="unseen">
              {evidenceText(other)} · {distanceText(other)}
            </span>
          </li>
        ))}
      </ul>
      {best && best.verdict !== 'own' && others.length === 0 && (
        <p class="line quiet clipped found-in">{lineText(best.entry)}</p>
      )}
    </>
  );
}
