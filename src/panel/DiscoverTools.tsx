// The strip above Discover's table: "Every hit" and "Go to time".
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { TextBox } from './controls/TextBox';
import { EveryHit } from './EveryHit';
import { useShortcut } from './hooks';
import type { Dataset, Discover, Shell } from './host';
import { type ReadTime, readTime } from './input/pasted-time';
import { Panel } from './Panel';
import { Survey } from './state/every-hit-state';
import { Notice, NoticeContext } from './state/notice';
import { fullTime } from './text/format';
import { visibleLine } from './text/visible';

interface Props {
  shell: Shell;
  discover: Discover;
}

type Tool = 'Every hit' | 'Go to time';

function GoToTime({ shell, discover, dataset }: Props & { dataset: Dataset }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const asked = useSignal<{ typed: string; time: ReadTime } | undefined>(undefined);
  const problem = useSignal('');
  useLayoutEffect(() => box.current?.querySelector('input')?.focus(), []);
  const { typed = '', time } = asked.value ?? {};
  const subject = useMemo(
    () => time && { dataset, centre: { time: { ms: time.ms, nanos: time.nanos } } },
    [time, dataset],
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
              dataset.timeZone,
              discover.hits(dataset.source.timeField)?.[0]?.ms ?? Date.now(),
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
          {time && `Read as ${fullTime(time, dataset.timeZone)} (${time.how})`}
        </span>
      </div>
      {problem.value && <Alert failure={{ message: problem.value }} />}
      {subject && <Panel shell={shell} placement="page" subject={subject} isAskedFor />}
    </>
  );
}

/** Discover may refresh itself every few seconds, so the table follows it only when asked. */
function CurrentHits({ discover, dataset }: { discover: Discover; dataset: Dataset }): JSX.Element {
  const taken = useRef<Survey | undefined>(undefined);
  const updates = useSignal(0);
  const hits = discover.hits(dataset.source.timeField);
  const take = (): void => {
    const survey = new Survey(dataset, hits ?? []);
    if (taken.current?.dataset.id === dataset.id) survey.choices.value = taken.current.choices.value;
    taken.current = survey;
  };
  if (hits && (!taken.current?.hits.length || taken.current.dataset.id !== dataset.id)) take();
  const survey = taken.current;
  if (!survey?.hits.length)
    return (
      <div role="status" class="bar quiet">
        {hits ? 'Discover has no hits.' : 'Waiting for Discover’s hits…'}
      </div>
    );
  const hasChanged = hits && JSON.stringify(hits) !== JSON.stringify(survey.hits);
  const update = (): void => {
    take();
    updates.value++;
  };
  return (
    <>
      {hasChanged && (
        <div class="bar trail">
          Discover’s hits have changed.{' '}
          <button type="button" class="link" onClick={update}>
            Update
          </button>
        </div>
      )}
      <EveryHit key={updates.value} survey={survey} />
    </>
  );
}

export function DiscoverTools({ shell, discover }: Props): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const notice = useMemo(() => new Notice(), []);
  const tool = useSignal<Tool | undefined>(undefined);
  useShortcut(root, () =>
    (root.current?.querySelector<HTMLElement>('[role=grid]') ?? root.current?.querySelector('button'))?.focus(),
  );
  const found = tool.value && discover.dataset();
  const dataset = found && 'dataset' in found ? found.dataset : undefined;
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
          {found && 'note' in found && <span role="status">{visibleLine(found.note.message)}</span>}
        </div>
        {dataset && tool.value === 'Every hit' && <CurrentHits discover={discover} dataset={dataset} />}
        {dataset && tool.value === 'Go to time' && <GoToTime shell={shell} discover={discover} dataset={dataset} />}
      </div>
    </NoticeContext.Provider>
  );
}
