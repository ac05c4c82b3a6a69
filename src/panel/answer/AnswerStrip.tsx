// What the user came for, above the rows.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { relatedCount } from '../text/verdicts';
import { FieldSuggestions } from './FieldSuggestions';
import { Ids } from './Ids';
import { RequestSummary } from './RequestSummary';
import { Values } from './Values';

interface Props {
  store: PanelStore;
  table: Table;
  isNarrow: boolean;
}

/** An answer that comes within this many milliseconds is the first to be shown, with no guess before it. */
const GUESS_AFTER = 500;

export function AnswerStrip({ isNarrow, ...props }: Props): JSX.Element {
  const { store, table } = props;
  const showsIds = useSignal(false);
  const { question, result } = table;
  const related = table.request;
  const hasWaited = useSignal(false);
  useLayoutEffect(() => {
    const timer = setTimeout(() => {
      hasWaited.value = true;
    }, GUESS_AFTER);
    return () => clearTimeout(timer);
  }, []);
  const box = question.field ? 'answer has-field' : 'answer';
  const isLooking = !result.evidence && store.shown.value.isBusy;
  if (isLooking && table.values[0]?.verdict !== 'own' && !hasWaited.value) return <div class={box} />;
  return (
    <>
      <div class={box}>
        {question.field ? (
          <Values key={question.field} {...props} othersShown={isNarrow ? 2 : 5} />
        ) : (
          <>
            <RequestSummary {...props} />
            <FieldSuggestions
              store={store}
              suggestions={related.suggestions}
              hasLead={!related.ends}
              shownAtFirst={isNarrow ? 3 : 6}
            />
          </>
        )}
        <span class="actions last">
          {related.ends && !question.onlyRelated && (
            <button type="button" class="link" onClick={() => store.choose({ onlyRelated: true })}>
              Show {relatedCount(related.entries.length, related.hasMore)}
            </button>
          )}
          {question.onlyRelated && result.evidence && !related.ends && (
            <button type="button" class="link" onClick={() => store.choose({ onlyRelated: false })}>
              Show its neighbours
            </button>
          )}
          {result.anchor && (
            <button
              type="button"
              class="link"
              aria-expanded={showsIds.value}
              title="The ids that join other entries to this one"
              onClick={() => {
                showsIds.value = !showsIds.value;
              }}
            >
              Keys <span aria-hidden="true">{showsIds.value ? '▴' : '▾'}</span>
            </button>
          )}
        </span>
      </div>
      {showsIds.value && result.anchor && <Ids store={store} table={table} anchor={result.anchor} />}
    </>
  );
}
