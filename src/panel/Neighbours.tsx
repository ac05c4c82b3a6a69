// The answer, rows and messages of one lookup, without its controls.

import type { JSX } from 'preact';
import { entryKey } from '../entries/entry';
import { Alert } from './Alert';
import { AnswerStrip } from './answer/AnswerStrip';
import { ComparisonView } from './compare/ComparisonView';
import { SideBySide } from './compare/SideBySide';
import { Lanes } from './Lanes';
import { Details } from './rows/Details';
import { Rows } from './rows/Rows';
import type { PanelStore } from './state/panel-store';
import { comparedIn } from './state/table';
import { TimelineStrip } from './TimelineStrip';

interface Props {
  store: PanelStore;
  isNarrow: boolean;
  /** Of the rows. Unset where they take all the room there is. */
  height?: number;
}

export function Neighbours({ store, isNarrow, height }: Props): JSX.Element {
  const [{ table, trouble, isBusy }, opened] = [store.shown.value, store.selection.opened.value];
  const parts = table && { store, table };
  const [isFull, isRequest] = [height === undefined, table?.question.onlyRelated];
  const clock = table?.result.anchor && { entry: table.result.anchor, timeZone: table.timeZone };
  const beside = table && isFull && store.compare.isSideBySide.value && comparedIn(table);
  return (
    <>
      {trouble && <Alert failure={trouble} onRetry={() => store.retry()} />}
      {parts ? (
        <>
          <AnswerStrip {...parts} />
          {table.comparing && clock && (
            <ComparisonView {...parts} state={table.comparing} clock={clock} isFull={isFull} />
          )}
          {beside && clock ? (
            <SideBySide compared={beside} clock={clock} />
          ) : (
            <>
              {isFull && isRequest ? (
                <Lanes {...parts} />
              ) : (
                (isFull || store.layout.value.showsTimeline) && <TimelineStrip {...parts} />
              )}
              <Rows {...parts} isNarrow={isNarrow} height={height} />
            </>
          )}
          {opened && <Details key={entryKey(opened)} store={store} table={table} entry={opened} />}
        </>
      ) : (
        isBusy && (
          <div
            class={store.choices.value.field ? 'placeholder has-field' : 'placeholder'}
            style={{ height: `${height ?? 0}px` }}
          />
        )
      )}
    </>
  );
}
