import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Alert } from './Alert';
import { NarrowingControls, WindowControls } from './controls/Controls';
import { type Drawer, DrawerButton, ExportDrawer } from './controls/Drawers';
import { sheetOfSurvey } from './export/export-table';
import { HitLine } from './HitRow';
import { useIsNarrow } from './hooks';
import { Swatch, Value } from './rows/Value';
import { isSettled, MOST_A_SIDE, MOST_HITS, type Survey } from './state/every-hit-state';
import { NoticeContext } from './state/notice';
import { counted } from './text/format';
import { visibleLine } from './text/visible';
import { followLink } from './Values';

const TALLIES_SHOWN = 5;

function Tallies({ survey }: { survey: Survey }): JSX.Element {
  const { field } = survey.choices.value;
  const tallies = survey.tallies.value;
  const total = survey.lines.value.length;
  const rest = tallies.slice(TALLIES_SHOWN).reduce((sum, { hits }) => sum + hits, 0);
  const without = survey.lines.value.filter(
    ({ table, incomplete, values }) => table && !incomplete && values.length === 0,
  ).length;
  return (
    <ul class="tallies" aria-label="Hits by value">
      {tallies.slice(0, TALLIES_SHOWN).map(({ value, hits, linked }, rank) => {
        const link = followLink(survey.dataset, field, value);
        return (
          <li key={value.key}>
            <strong>
              {hits} of {counted(total, 'hit')}
            </strong>{' '}
            <Swatch rank={rank} /> <Value value={value.value} />{' '}
            <span class={linked > 0 ? 'linked' : 'quiet'}>{linked > 0 ? `${linked} linked` : 'none linked'}</span>{' '}
            {link && (
              <a href={link} target="_blank" rel="noreferrer">
                Follow
              </a>
            )}
          </li>
        );
      })}
      {rest > 0 && (
        <li class="quiet">
          {counted(rest, 'hit')} with {counted(tallies.length - TALLIES_SHOWN, 'other value')}
        </li>
      )}
      {without > 0 && <li class="quiet">{counted(without, 'hit')} with no value nearby</li>}
    </ul>
  );
}

function Progress({ survey }: { survey: Survey }): JSX.Element {
  const notice = useContext(NoticeContext);
  const [lines, isBusy] = [survey.lines.value, survey.isBusy.value];
  const settled = lines.filter(isSettled).length;
  const unsound = lines.filter(({ failure, incomplete }) => failure || incomplete).length;
  const rest = Math.min(MOST_HITS, survey.hits.length) - lines.length;
  const parts = [
    `${settled} of ${counted(lines.length, 'hit')} looked up`,
    !isBusy && settled < lines.length && 'cancelled',
    unsound > 0 && `${unsound} failed or incomplete`,
    rest === 0 &&
      survey.hits.length > lines.length &&
      `Discover has ${counted(survey.hits.length - lines.length, 'more hit')}`,
    notice.text.value,
  ];
  return (
    <div class="bar quiet">
      {isBusy && <progress aria-label="Progress" max={lines.length} value={settled} />}
      <span role="status">{parts.filter(Boolean).join(' · ')}</span>
      {isBusy && (
        <button type="button" class="link" onClick={() => survey.cancel()}>
          Cancel
        </button>
      )}
      {!isBusy && (unsound > 0 || settled < lines.length) && (
        <button type="button" class="link" onClick={() => survey.readMissing()}>
          Retry
        </button>
      )}
      {!isBusy && rest > 0 && (
        <button type="button" class="link" onClick={() => survey.takeTheRest()}>
          Look up the other {rest}
        </button>
      )}
    </div>
  );
}

/** Discover's hits, each with the chosen field from its neighbours, like `grep -C`. */
export function EveryHit({ survey }: { survey: Survey }): JSX.Element {
  const root = useRef<HTMLElement>(null);
  const isNarrow = useIsNarrow(root, 'page');
  const drawer = useSignal<Drawer>(undefined);
  const [lines, { field }, tallies] = [survey.lines.value, survey.choices.value, survey.tallies.value];
  const ranks = useMemo(() => new Map(tallies.map(({ value }, rank) => [value.key, rank])), [tallies]);
  useLayoutEffect(() => {
    survey.readMissing();
    return () => survey.cancel();
  }, [survey]);

  return (
    <section
      ref={root}
      class={isNarrow ? 'panel narrow' : 'panel'}
      aria-label="Every hit"
      aria-busy={survey.isBusy.value}
    >
      <div class="toolbar">
        <WindowControls chooser={survey} mostASide={MOST_A_SIDE} />
        <span class="tools">
          <DrawerButton open={drawer} name="export">
            Export
          </DrawerButton>
        </span>
        <div class="narrowing">
          <NarrowingControls chooser={survey} />
        </div>
      </div>
      {drawer.value && (
        <ExportDrawer sheet={() => sheetOfSurvey(lines, survey.hits.length, field, survey.dataset)} hasField />
      )}
      {survey.problem.value && <Alert failure={{ message: survey.problem.value }} />}
      <Progress survey={survey} />
      {field && <Tallies survey={survey} />}
      <div class="hits">
        <table aria-label="Hits">
          <thead>
            <tr>
              <th class="when">Time</th>
              <th>Hit</th>
              <th class={field && 'best'}>{field ? visibleLine(field) : 'Line before'}</th>
              <th>{field ? 'Evidence' : 'Distance'}</th>
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <HitLine
                key={`${line.hit.index} ${line.hit.id}`}
                survey={survey}
                line={line}
                rank={ranks.get(line.values[0]?.key ?? '')}
                isNarrow={isNarrow}
              />
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
