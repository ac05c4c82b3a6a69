// The strip above Discover's table: "Every hit" and "Go to time".
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { generationAfter } from '../search/cache';
import { Alert, ReloadButton } from './Alert';
import { TextBox } from './controls/TextBox';
import { EveryHit } from './EveryHit';
import { useBoundedWait, useShortcut } from './hooks';
import type { DataViewClient, Discover, PageServices, Pending } from './host';
import { type PastedTime, readTime } from './input/pasted-time';
import { Panel } from './Panel';
import { EveryHitStore } from './state/every-hit-store';
import { Notice, NoticeContext } from './state/notice';
import { fullTime } from './text/format';
import { visibleLine } from './text/visible';

interface Props {
  services: PageServices;
  discover: Discover;
}

type Tool = 'Every hit' | 'Go to time';

const HITS_AWAITED: Pending = {
  waiting: 'Waiting for Discover’s hits…',
  overdue: { message: 'Discover’s search has not answered yet. If Discover shows its hits, refresh the search.' },
};

function PendingText({ pending }: { pending: Pending }): JSX.Element {
  const shown = useBoundedWait(pending);
  return (
    <>
      <span role="status">{'note' in shown ? visibleLine(shown.note.message) : shown.waiting}</span>
      {'note' in shown && shown.note.needsReload && <ReloadButton />}
    </>
  );
}

function GoToTime({ services, discover, dataView }: Props & { dataView: DataViewClient }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const asked = useSignal<{ typed: string; time: PastedTime } | undefined>(undefined);
  const problem = useSignal('');
  useLayoutEffect(() => box.current?.querySelector('input')?.focus(), []);
  const { typed = '', time } = asked.value ?? {};
  const target = useMemo(
    () => time && { dataView, centre: { time: { ms: time.ms, nanos: time.nanos } } },
    [time, dataView],
  );
  return (
    <>
      <div ref={box} class="bar go-to-time">
        <TextBox
          label="Time"
          class="time-box"
          value={typed}
          placeholder="2024-03-05 10:00:00.042, an epoch or a sort value"
          read={(text) => {
            const reading = readTime(
              text,
              dataView.timeZone,
              discover.hits(dataView.source.timeField)?.[0]?.ms ?? Date.now(),
            );
            return 'value' in reading ? { value: { typed: text, time: reading.value } } : reading;
          }}
          onValue={(value) => {
            asked.value = value;
            problem.value = '';
          }}
          onProblem={(text) => {
            problem.value = text;
          }}
        />
        <span role="status" class="quiet">
          {time && `Read as ${fullTime(time, dataView.timeZone)} (${time.how})`}
        </span>
      </div>
      {problem.value && <Alert failure={{ message: problem.value }} />}
      {target && <Panel services={services} placement="page" target={target} isAskedFor />}
    </>
  );
}

/** Discover may refresh itself every few seconds, so the table follows it only when asked. */
function CurrentHits({ services, discover, dataView }: Props & { dataView: DataViewClient }): JSX.Element {
  const taken = useRef<EveryHitStore | undefined>(undefined);
  const updates = useSignal(0);
  const hits = discover.hits(dataView.source.timeField);
  const take = (): void => {
    const carried = taken.current?.dataView.id === dataView.id ? taken.current.choices.value : undefined;
    taken.current = new EveryHitStore(dataView, hits ?? [], carried);
  };
  if (hits && (!taken.current?.hits.length || taken.current.dataView.id !== dataView.id)) take();
  const store = taken.current;
  const hasChanged = hits && store && JSON.stringify(hits) !== JSON.stringify(store.hits);
  // Discover may count its hits later than it lists them.
  useEffect(() => {
    if (store && hits && !hasChanged) store.total.value = discover.hitCount();
  }, [store, discover, store?.lines.value]);
  if (!store?.hits.length)
    return (
      <div class="bar quiet">
        <PendingText pending={hits ? { note: { message: 'Discover has no hits.' } } : HITS_AWAITED} />
      </div>
    );
  const update = (): void => {
    dataView.generation = generationAfter(dataView.generation);
    take();
    updates.value++;
  };
  return (
    <>
      {hasChanged && (
        <div class="bar banner">
          Discover’s hits have changed.{' '}
          <button type="button" class="link" onClick={update}>
            Update
          </button>
        </div>
      )}
      <EveryHit
        key={updates.value}
        store={store}
        services={services}
        address={() => (hasChanged ? undefined : location.href)}
      />
    </>
  );
}

export function DiscoverTools({ services, discover }: Props): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const notice = useMemo(() => new Notice(), []);
  const tool = useSignal<Tool | undefined>(undefined);
  useShortcut(root, () =>
    (root.current?.querySelector<HTMLElement>('[role=grid]') ?? root.current?.querySelector('button'))?.focus(),
  );
  const found = tool.value && discover.dataView();
  const dataView = found && 'dataView' in found ? found.dataView : undefined;
  return (
    <NoticeContext.Provider value={notice}>
      <div ref={root} class="discover-tools">
        <div class="bar launcher">
          <span class="quiet">Vicinity</span>
          {(['Every hit', 'Go to time'] as const).map((name) => (
            <button
              key={name}
              type="button"
              aria-expanded={tool.value === name}
              onClick={() => {
                tool.value = tool.value === name ? undefined : name;
              }}
            >
              {name}
            </button>
          ))}
          {found && !('dataView' in found) && <PendingText pending={found} />}
        </div>
        {dataView && tool.value === 'Every hit' && (
          <CurrentHits services={services} discover={discover} dataView={dataView} />
        )}
        {dataView && tool.value === 'Go to time' && (
          <GoToTime services={services} discover={discover} dataView={dataView} />
        )}
      </div>
    </NoticeContext.Provider>
  );
}
