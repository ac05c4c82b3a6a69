// The answer, rows and messages of one lookup, without its controls.

import type { JSX } from 'preact';
import { entryKey } from '../entries/entry';
import { Alert } from './Alert';
import { AnswerStrip } from './answer/AnswerStrip';
import { Details } from './rows/Details';
import { Rows } from './rows/Rows';
import { WindowEnd } from './rows/WindowEnd';
import type { PanelStore } from './state/panel-store';
import { TimelineStrip } from './TimelineStrip';

interface Props {
  store: PanelStore;
  isNarrow: boolean;
  /** Of the rows. Unset where they take all the room there is. */
  height?: number;
  hasTimeline?: boolean;
}

export function Neighbours({ store, isNarrow, height, hasTimeline }: Props): JSX.Element {
  const [{ table, trouble, isBusy }, opened] = [store.shown.value, store.selection.opened.value];
  const parts = table && { store, table, isNarrow };
  return (
    <>
      {trouble && <Alert failure={trouble} onRetry={() => store.retry()} />}
      {parts ? (
        <>
          <AnswerStrip {...parts} />
          {hasTimeline && <TimelineStrip {...parts} />}
          <WindowEnd {...parts} direction={table.isOldestFirst ? 'older' : 'newer'} />
          <Rows {...parts} height={height} />
          <WindowEnd {...parts} direction={table.isOldestFirst ? 'newer' : 'older'} />
          {opened && <Details key={entryKey(opened)} store={store} table={table} entry={opened} />}
        </>
      ) : (
        isBusy && <div class="placeholder" style={{ height: `${height ?? 0}px` }} />
      )}
    </>
  );
}
