// The chosen field's best value with its verdict, then the others.

import type { JSX } from 'preact';
import { useContext, useEffect, useMemo } from 'preact/hooks';
import { isInText, nearestName } from '../../entries/chosen-field';
import { isRounded } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { SOURCE_ROLES, textInRole } from '../../entries/roles';
import { hasFailed } from '../../lookup/result';
import type { RankedValue } from '../../lookup/values';
import { copyValue } from '../rows/copy-value';
import { Swatch, Value } from '../rows/Value';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { entries } from '../text/format';
import { distanceText, evidenceText } from '../text/verdicts';
import { visibleLine } from '../text/visible';
import { reachText } from '../text/wording';
import { useFirstFew } from './first-few';
import { followUrl } from './follow-url';
import { LineLink, showEntry } from './LineLink';
import { VerdictText } from './VerdictText';

interface Props {
  store: PanelStore;
  table: Table;
  /** How many of the others are listed before "more". */
  othersShown: number;
}

function Best(props: Props & { best: RankedValue; isFinal: boolean }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { store, table, best, isFinal } = props;
  const { dataView } = store;
  const { value, entry, count, verdict } = best;
  const { field } = table.question;
  const source = textInRole(entry, ...SOURCE_ROLES);
  const facts = verdict === 'own' ? [] : [distanceText(best), count === 0 && 'outside these rows'].filter(Boolean);
  const link = useMemo(() => dataView && followUrl(dataView, field, best), [dataView, field, entry, best.distance]);
  return (
    <li class="best" data-value={textOf(value)}>
      <button type="button" class="pick" title="Show its entry" onClick={() => showEntry(props, entry)}>
        <Swatch rank={0} />
        <Value value={value} isRounded={isRounded(entry, field)} />
      </button>
      <span class="why" title={isFinal ? [evidenceText(best), ...facts].join(' · ') : undefined}>
        {isFinal ? <VerdictText value={best} /> : <span class="quiet">Looking for evidence…</span>}
        <span class="quiet">{facts.map((fact) => ` · ${fact}`).join('')}</span>
        {source && verdict !== 'own' && <span class="quiet from"> · {visibleLine(source, 40)}</span>}
      </span>
      <span class="actions">
        <button type="button" class="link" onClick={() => copyValue(notice, entry, field)}>
          Copy
        </button>
        {link && (
          <a href={link} target="_blank" rel="noreferrer">
            Follow
          </a>
        )}
      </span>
      {verdict !== 'own' && <LineLink store={store} table={table} entry={entry} />}
    </li>
  );
}

function NoValue({ store, table }: Props): JSX.Element {
  const { question, result } = table;
  const { evidence } = result;
  useEffect(() => {
    if (evidence) void store.fields.loadMapping();
  }, [evidence]);
  if (!evidence || hasFailed(evidence))
    return (
      <p class="quiet">
        {store.shown.value.isBusy ? 'Looking for a value…' : 'The search for a value did not finish.'}
      </p>
    );
  const { reachMs, scanned } = evidence;
  const isUnknown = store.fields.isUnknown(question.field);
  const meant = nearestName(
    question.field,
    [...store.fields.all.value].filter((name) => name !== question.field),
  );
  const within = reachMs === undefined ? 'at any time' : `within ${reachText(reachMs)}`;
  const none = scanned === undefined ? `None ${within}.` : `None in the nearest ${entries(scanned)}.`;
  return (
    <p>
      <strong>{isUnknown ? `No such field exists: ${visibleLine(question.field, 80)}.` : none}</strong>{' '}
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

export function Values(props: Props): JSX.Element {
  const { store, table, othersShown } = props;
  const [best, ...others] = table.values;
  const [shown, more, layout] = useFirstFew(others, othersShown);
  const isFinal = best?.verdict === 'own' || table.result.evidence !== undefined || !store.shown.value.isBusy;
  return (
    <>
      {!best && <NoValue {...props} />}
      <ul aria-label="Values" class={layout}>
        {best && <Best {...props} best={best} isFinal={isFinal} />}
        {shown.map((other, position) => (
          <li key={other.valueId} class="other" data-value={textOf(other.value)}>
            <button
              type="button"
              class="chip"
              title={`${evidenceText(other)} · ${distanceText(other)}`}
              onClick={() => showEntry(props, other.entry)}
            >
              <Swatch rank={position + 1} />
              <Value value={other.value} isRounded={isRounded(other.entry, table.question.field)} />
            </button>
            <span class="unseen">
              {evidenceText(other)} · {distanceText(other)}
            </span>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
