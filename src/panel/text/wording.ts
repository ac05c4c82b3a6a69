// What the panel says about a result, on screen and in exports alike.

import { DIRECTIONS, type Direction } from '../../entries/entry';
import { DAY, NANOS_PER_MS, nanosBetween, SECOND } from '../../entries/time';
import type { Ending } from '../../lookup/endings';
import { reachOf } from '../../lookup/question';
import { copiesOfAnchor } from '../../lookup/repeats';
import { centreOf, gapsOf } from '../../lookup/result';
import type { CutTie, Row, Table } from '../state/table';
import { counted, duration, entries, grouped, wallClock } from './format';
import { visibleLine } from './visible';

function instantName(span: number): string {
  if (span >= DAY * NANOS_PER_MS) return 'on this day';
  if (span >= SECOND * NANOS_PER_MS) return 'in this second';
  return span === NANOS_PER_MS ? 'in this millisecond' : 'at this instant';
}

function cutText({ shown, total, atLeast, span }: CutTie): string {
  return `${grouped(shown)} of ${atLeast ? 'at least ' : ''}${entries(total)} ${instantName(span)}`;
}

export function tieText({ cut }: Row): string {
  return `${cut ? `Showing ${cutText(cut)}` : 'Logged at the same time as a neighbour'}; their order is unknown`;
}

export function orderText({ rows, cuts }: Table): string {
  const tied = rows.filter((row) => row.isTied).length;
  if (tied === 0) return 'order exact';
  const parts = cuts.map(cutText);
  const rest = tied - cuts.reduce((sum, { shown }) => sum + shown, 0);
  return `${[...parts, ...(rest > 0 ? [`${entries(rest)} tied`] : [])].join(', ')}; their order is unknown`;
}

export function oldRowsText({ oldSince, timeZone }: Table): string | undefined {
  return oldSince === undefined
    ? undefined
    : `These rows are old: they were read at ${wallClock(oldSince, timeZone).clock.slice(0, 8)}.`;
}

/** Why entries that were asked for may be missing, or undefined if none can be. */
export function incompleteness(table: Table): string | undefined {
  const { result, endings } = table;
  const reasons = [
    ...[oldRowsText(table) ?? []].flat(),
    ...gapsOf(result),
    ...DIRECTIONS.flatMap((direction) => {
      const { failure } = result[direction];
      if (failure) return `The search for ${direction} entries failed.`;
      if (endings[direction] === 'budget') return `The scan of ${direction} entries stopped at its budget.`;
      return endings[direction] === 'open' ? `Not all ${direction} entries were loaded.` : [];
    }),
  ];
  return reasons.length > 0 ? reasons.join(' ') : undefined;
}

/** The status line: one sentence. */
export function statusText(table: Table): string {
  const filters = table.source.filters.length;
  const { rows, question, orderedBy } = table;
  const what = question.onlyRelated
    ? counted(rows.length - 1, 'related entry', 'related entries')
    : counted(rows.length - 1, 'neighbour');
  const matching = [
    question.words && 'Find',
    filters > 0 && `this page’s ${filters === 1 ? 'filter' : `${filters} filters`}`,
  ].filter(Boolean);
  const filtered = matching.length > 0 ? ` matching ${matching.join(' and ')}` : '';
  const tied = rows.filter(({ isTied }) => isTied).length;
  if (incompleteness(table)) return `${what}${filtered}, but the list is incomplete.`;
  if (tied > 0)
    return `${what}${filtered}; the order of ${tied === rows.length ? 'all' : grouped(tied)} tied ${tied === 1 ? 'row' : 'rows'} is unknown.`;
  return `${what}${filtered}, in exact order${orderedBy ? ` by time and ${visibleLine(orderedBy, 60)}` : ''}.`;
}

/** What the status adds where the anchor is stored several times, and that is not plain from its row. */
export function copiesText({ question, result, rows, centreAt }: Table): string | undefined {
  const copies = question.foldsRepeats ? 0 : copiesOfAnchor(result);
  const mayHaveMore = DIRECTIONS.some((side) => {
    const { entries: read, next, readTo } = result[side];
    return next === 'more' && readTo === undefined && read.at(-1)?.ms === rows[centreAt]?.time.ms;
  });
  return copies > 0 ? `This entry is stored ${mayHaveMore ? 'at least ' : ''}${grouped(copies + 1)} times.` : undefined;
}

/** The last line of a Markdown export, which has no tied rows to ask. */
export function summaryText(table: Table): string {
  const { rows } = table;
  const [oldest, newest] = [rows[0], rows.at(-1)].sort((a, b) => (a?.distance ?? 0) - (b?.distance ?? 0));
  const reach = [
    oldest?.distance && `${duration(oldest.distance)} older`,
    newest?.distance && `${duration(newest.distance)} newer`,
  ].filter(Boolean);
  const order = orderText(table);
  const verdict = incompleteness(table) ? ['incomplete', order !== 'order exact' && order] : [order];
  return [counted(rows.length - 1, 'neighbour'), reach.join(' to '), ...verdict].filter(Boolean).join(' · ');
}

export function reachText(ms: number): string {
  return ms === DAY ? '24 hours' : duration(ms * NANOS_PER_MS);
}

/** What ended a side, where that is not simply its count. */
export function endingText({ question, result, endings }: Table, direction: Direction): string | undefined {
  const reach = reachOf(question, result.narrowing, direction) ?? 0;
  const within = reachText(question.withinMs ?? reach);
  const { cursor, skipped, entries: passed } = result[direction];
  const centre = centreOf(result);
  const scanned = `Looked through ${entries(skipped + passed.length)}, to ${duration(centre && cursor ? nanosBetween(centre, cursor) : 0)} ${direction}`;
  const afterScan = skipped > 0 ? ` (${entries(skipped)} passed over)` : '';
  const texts: Record<Ending, string | undefined> = {
    count: question.withinMs === undefined ? undefined : `Stopped at the count of ${grouped(question[direction])}`,
    end: `No ${direction} entries${afterScan}`,
    within: `No more within ${within}${afterScan}`,
    reach: `${passed.length > 0 ? 'No more' : 'None'} within ${within}${afterScan}`,
    request: undefined,
    budget: scanned,
    fault: `Some ${direction} entries could not be read`,
    open: skipped > 0 ? scanned : undefined,
  };
  return texts[endings[direction]];
}
