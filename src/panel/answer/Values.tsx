// The chosen field's best value with its verdict, then the others.

import type { JSX } from 'preact';
import { useContext, useEffect, useMemo } from 'preact/hooks';
import { isInText, nearestName } from '../../entries/chosen-field';
import { isRounded } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { SOURCE_ROLES, textInRole } from '../../entries/roles';
import { hasFailed } from '../../lookup/answer';
import type { RankedValue } from '../../lookup/values';
import type { DataViewClient } from '../host';
import { copyValue } from '../rows/copy-value';
import { Swatch, Value } from '../rows/Value';
import { NoticeContext } from '../state/notice';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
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
  state: PanelState;
  selection: RowSelection;
  table: Table;
  dataView: DataViewClient;
  /** How many of the others are listed before "more". */
  othersShown: number;
}

function Best(props: Props & { best: RankedValue; isFinal: boolean }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { table, dataView, best, isFinal } = props;
  const { value, entry, count, verdict } = best;
  const { field } = table.question;
  const source = textInRole(entry, ...SOURCE_ROLES);
  const facts = verdict === 'own' ? [] : [distanceText(best), count === 0 && 'outside these rows'].filter(Boolean);
  const link = useMemo(() => followUrl(dataView, field, best), [dataView, field, entry, best.distance]);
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
      {verdict !== 'own' && <LineLink selection={props.selection} table={table} entry={entry} />}
    </li>
  );
}

function NoValue({ state, table }: Props): JSX.Element {
  const { question, answer } = table;
  const { evidence } = answer;
  useEffect(() => {
    if (evidence) void state.loadMappedFields();
  }, [evidence]);
  if (!evidence || hasFailed(evidence))
    return (
      <p class="quiet">
        {state.activity.value.kind === 'busy' ? 'Looking for a value…' : 'The search for a value did not finish.'}
      </p>
    );
  const { reachMs, scanned } = evidence;
  const isUnknown = state.isUnknown(question.field);
  const meant = nearestName(
    question.field,
    [...state.allFields.value].filter((name) => name !== question.field),
  );
  const within = reachMs === undefined ? 'at any time' : `within ${reachText(reachMs)}`;
  const none = scanned === undefined ? `None ${within}.` : `None in the nearest ${entries(scanned)}.`;
  return (
    <p>
      <strong>{isUnknown ? `No such field exists: ${visibleLine(question.field, 80)}.` : none}</strong>{' '}
      {meant && (isUnknown || isInText(question.field)) && (
        <>
          Did you mean{' '}
          <button type="button" class="link" onClick={() => state.remember({ field: meant })}>
            {visibleLine(meant)}
          </button>
          ?{' '}
        </>
      )}
      {(isUnknown ? scanned !== undefined && !meant : reachMs !== undefined || scanned !== undefined) && (
        <button type="button" class="link" onClick={() => state.lookFurther('value')}>
          Look further
        </button>
      )}
    </p>
  );
}

export function Values(props: Props): JSX.Element {
  const { state, table, othersShown } = props;
  const [best, ...others] = state.values.value;
  const [shown, more, layout] = useFirstFew(others, othersShown);
  const isFinal =
    best?.verdict === 'own' || table.answer.evidence !== undefined || state.activity.value.kind !== 'busy';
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
