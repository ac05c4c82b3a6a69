// What Every hit's exports say: its lines and its counts, as they are on screen.

import { timesOf } from '../../entries/entry';
import { readingOf } from '../../entries/reading';
import { NANOS_PER_MS } from '../../entries/time';
import { descriptionOf } from '../state/description';
import type { EveryHitStore } from '../state/every-hit-store';
import { certaintyText, groupingName, type HitGroup, shareText } from '../state/hit-groups';
import {
  bestValue,
  causeOfHit,
  type HitSummary,
  hiddenCauseOfHit,
  isSettled,
  lineBeside,
  requestOfHit,
  rowBefore,
} from '../state/hit-summary';
import { historyText, patternText } from '../text/comparison';
import { counted, fullTime, grouped, isoTime } from '../text/format';
import { evidenceText, isGuess, VERDICT_NAMES } from '../text/verdicts';
import { logLineOf, markdownText, storedFacts, type TextStyle } from './entry-text';
import type { Cell, ExportRecord, ExportTable, Note } from './formats';

const COUNTS_NOTED = 20;
const COUNTS_IN_FINDING = 4;

/** At most `most` lines. The last may stand for all the smaller groups. */
function countTexts(store: EveryHitStore, most: number): string[] {
  const [groups, total] = [store.groups.value, store.lines.value.length];
  const listed = groups.length > most ? groups.slice(0, most - 1) : groups;
  const textOf = (group: HitGroup): string => {
    const certainty = store.grouping.value === 'value' ? certaintyText(group) : undefined;
    return `${shareText(group, total)}${certainty ? ` (${certainty})` : ''}: ${group.text}`;
  };
  const rest = groups.slice(listed.length);
  const sizeOf = (some: HitGroup[]): number => some.flatMap(({ lines }) => lines).length;
  const guesses = sizeOf(rest.filter(({ kind }) => kind === 'guess'));
  const others = `${grouped(sizeOf(rest))} of ${grouped(total)} in ${counted(rest.length, 'other group')}${guesses > 0 ? `, ${grouped(guesses)} of them only guessed` : ''}`;
  return [...listed.map(textOf), ...(rest.length > 0 ? [others] : [])];
}

function recordOf(
  store: EveryHitStore,
  line: HitSummary,
  style: TextStyle,
  ofTable: Record<string, Cell>,
): ExportRecord {
  const { dataView } = store;
  const { hit, table, failure, incomplete } = line;
  const { field } = store.choices.value;
  const [entry, best, request] = [table?.result.anchor, bestValue(line), requestOfHit(line)];
  // Where the request is known, the line before the hit is its own, and never another's.
  const before = request ? table?.request.previous : rowBefore(line)?.entry;
  const beside = lineBeside(line, store.hasRequests.value);
  const problem = failure?.message ?? incomplete ?? (isSettled(line) ? undefined : 'Not looked up.');
  const group = store.groups.value.find(({ lines }) => lines.includes(line));
  const [time, link] = [entry ? fullTime(entry, dataView.timeZone) : '', entry && dataView.entryUrl(entry)];
  return {
    entry,
    chosen: [field ? best?.value : storedFacts(before).message],
    facts: {
      time: entry && isoTime(entry),
      distance_ms: best && best.distance / NANOS_PER_MS,
      linked: best?.verdict === 'linked',
      evidence: best && evidenceText(best),
      rivals: Math.max(0, (table?.values.length ?? 0) - 1),
      ...storedFacts(entry),
      ...{ _index: hit.index, _id: hit.id, rounded: best?.entry.rounded?.join(' '), problem },
    },
    laterFacts: {
      level_name: entry && readingOf(entry).level?.name,
      root_cause: causeOfHit(line),
      verdict: best && (VERDICT_NAMES[best.verdict] || 'Own'),
      guess: best && isGuess(best),
      opening_line: request?.opening,
      request_entries: request?.count,
      request_ms: request && request.nanos / NANOS_PER_MS,
      group: group?.text,
      group_hits: group?.lines.length,
      ...ofTable,
    },
    line: [
      { prose: link ? `[${time}](${link})` : time },
      { logged: entry && markdownText(entry, style, hiddenCauseOfHit(line)) },
      { logged: field ? best?.value : beside && markdownText(beside, style) },
      { prose: request?.size ?? '' },
      { logged: problem ?? (table && descriptionOf(table).verdict) },
    ],
    logLine: entry && logLineOf(entry, style),
  };
}

export function exportOfEveryHit(store: EveryHitStore, asStored = false, link?: string): ExportTable {
  const [lines, all, { field, scope }] = [store.shownLines.value, store.lines.value, store.choices.value];
  const [pressed, coverage, hasRequests] = [store.pressedGroup.value, store.coverage.value, store.hasRequests.value];
  const style = { varying: store.varying.value, asStored };
  const filters = scope.map((name) => `same ${name} as each hit`).join('; ') || undefined;
  const narrowed = pressed && `Only ${shareText(pressed, all.length)} hits are here: ${pressed.text}`;
  const leftOut = [coverage, narrowed].filter(Boolean).join(' ') || undefined;
  const unsound = lines.filter((line) => !line.table || line.incomplete).length;
  const failed = unsound > 0 && `${unsound} of ${counted(lines.length, 'hit')} failed or were not fully looked up.`;
  const by = groupingName(store.grouping.value, field);
  const times = timesOf(all.map(({ hit, table }) => table?.result.anchor ?? hit));
  const period = [Math.min(...times), Math.max(...times)].map(
    (ms) => times.length > 0 && fullTime({ ms, nanos: 0 }, 'UTC'),
  );
  const besideText = (line: HitSummary): Cell =>
    hasRequests ? requestOfHit(line)?.opening : storedFacts(rowBefore(line)?.entry).message;
  const { entry, state } = store.groupHistory.value ?? {};
  const history = entry && state && `“${patternText(entry)}”: ${historyText(state, { entry, timeZone: 'UTC' })}`;
  const about = Object.entries({ Filters: filters, 'Left out': narrowed, 'Counted by': by, 'History (UTC)': history });
  const heading = `${counted(all.length, 'hit')} by ${by}${period[0] ? `, ${period.join(' to ')}` : ''}.`;
  return {
    title: 'Every hit',
    link,
    fields: [field || 'line before'],
    headings: ['Time', 'Hit', field || (hasRequests ? 'Opening line' : 'Line before'), 'Request', 'Evidence'],
    records: lines.map((line) => recordOf(store, line, style, { filters, left_out: leftOut, history })),
    notes: [
      ...about.flatMap(([label, text]): Note[] => (text ? [[label, text]] : [])),
      ...countTexts(store, COUNTS_NOTED).map((text): Note => ['Count', text]),
    ],
    summary: counted(lines.length, 'hit'),
    incomplete: [failed, coverage].filter(Boolean).join(' ') || undefined,
    values: { list: lines.map((line) => (field ? bestValue(line)?.value : besideText(line))), caveat: narrowed },
    finding: [
      [heading, coverage, failed, filters && `Filters: ${filters}.`].filter(Boolean).join(' '),
      ...countTexts(store, COUNTS_IN_FINDING),
      ...(history ? [history] : []),
    ],
  };
}
