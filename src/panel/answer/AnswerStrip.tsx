// What the user came for, above the rows: the request, and the chosen field's value or some fields to choose.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { descriptionOf } from '../state/description';
import type { PanelStore } from '../state/panel-store';
import type { Table } from '../state/table';
import { FieldSuggestions } from './FieldSuggestions';
import { RequestSummary } from './RequestSummary';
import { Values } from './Values';

interface Props {
  store: PanelStore;
  table: Table;
}

/** An answer that comes within this many milliseconds is the first to be shown, with no guess before it. */
const GUESS_AFTER = 500;

export function AnswerStrip({ store, table }: Props): JSX.Element {
  const { question, result, request } = table;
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
  const ofNeighbours = (): { field: string }[] => store.fields.lacking.value.map((field) => ({ field }));
  return (
    <div class={box}>
      {'entry' in question.centre && (
        <button
          type="button"
          class="compare"
          aria-expanded={table.comparing !== undefined}
          title="How does this request differ from the usual one, and is this message new?"
          onClick={() => (table.comparing ? store.compare.close() : store.startComparing())}
        >
          Compare
        </button>
      )}
      <RequestSummary description={descriptionOf(table)} isBrief={question.field !== ''} isLooking={isLooking} />
      {question.field ? (
        <Values key={question.field} store={store} table={table} />
      ) : (
        <FieldSuggestions store={store} suggestions={request.outline ? request.suggestions : ofNeighbours()} />
      )}
    </div>
  );
}
