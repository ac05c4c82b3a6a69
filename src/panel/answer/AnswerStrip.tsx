// What the user came for, above the rows.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { NOTHING_RELATED } from '../../evidence/related';
import type { DataViewClient } from '../host';
import type { PanelState } from '../state/panel-state';
import type { RowSelection } from '../state/selection';
import type { Table } from '../state/table';
import { relatedCount } from '../text/verdicts';
import { FieldOffers } from './FieldOffers';
import { Keys } from './Keys';
import { RequestSummary } from './RequestSummary';
import { Values } from './Values';

interface Props {
  state: PanelState;
  selection: RowSelection;
  table: Table;
  dataView: DataViewClient;
  isNarrow: boolean;
}

/** An answer that comes within this many milliseconds is the first to be shown, with no guess before it. */
const GUESS_AFTER = 500;

export function AnswerStrip({ isNarrow, ...props }: Props): JSX.Element {
  const { state, table } = props;
  const showsKeys = useSignal(false);
  const { question, answer } = table;
  const related = answer.evidence?.related ?? NOTHING_RELATED;
  const hasWaited = useSignal(false);
  useLayoutEffect(() => {
    const timer = setTimeout(() => {
      hasWaited.value = true;
    }, GUESS_AFTER);
    return () => clearTimeout(timer);
  }, []);
  const box = question.field ? 'answer has-field' : 'answer';
  const isLooking = !answer.evidence && state.activity.value.kind === 'busy';
  if (isLooking && state.values.value[0]?.verdict !== 'own' && !hasWaited.value) return <div class={box} />;
  return (
    <>
      <div class={box}>
        {question.field ? (
          <Values key={question.field} {...props} othersShown={isNarrow ? 2 : 5} />
        ) : (
          <>
            <RequestSummary related={related} selection={props.selection} table={table} />
            <FieldOffers
              state={state}
              offers={related.offers}
              hasLead={!related.ends}
              shownAtFirst={isNarrow ? 3 : 6}
            />
          </>
        )}
        <span class="actions last">
          {related.ends && !question.onlyRelated && (
            <button type="button" class="link" onClick={() => state.showOnlyRelated(true)}>
              Show {relatedCount(related.entries.length, related.hasMore)}
            </button>
          )}
          {question.onlyRelated && answer.evidence && !related.ends && (
            <button type="button" class="link" onClick={() => state.showOnlyRelated(false)}>
              Show its neighbours
            </button>
          )}
          {answer.anchor && (
            <button
              type="button"
              class="link"
              aria-expanded={showsKeys.value}
              title="The ids that join other entries to this one"
              onClick={() => {
                showsKeys.value = !showsKeys.value;
              }}
            >
              Keys <span aria-hidden="true">{showsKeys.value ? '▴' : '▾'}</span>
            </button>
          )}
        </span>
      </div>
      {showsKeys.value && answer.anchor && <Keys state={state} table={table} anchor={answer.anchor} />}
    </>
  );
}
