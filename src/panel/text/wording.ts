// What the panel says about a result, on screen and in exports alike.

import { DIRECTIONS, type Direction } from '../../entries/entry';
import { DAY, NANOS_PER_MS, nanosBetween, SECOND } from '../../entries/time';
import type { Ending } from '../../lookup/endings';
import { MAX_COUNT, reachOf } from '../../lookup/question';
import { copiesOfAnchor } from '../../lookup/repeats';
import { centreOf, gapsOf, hasFailed } from '../../lookup/result';
import { descriptionOf, mayHaveUnseen } from '../state/description';
import type { CutTie, Row, Table } from '../state/table';
import { counted, duration, entries, grouped, reachText, wallClock } from './format';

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

export function oldRowsText({ oldSince, timeZone }: Table): string | undefined {
  return oldSince === undefined
    ? undefined
    : `These rows are old: they were read at ${wallClock(oldSince, timeZone).clock.slice(0, 8)}.`;
}

export const NO_FIELD_LIST = 'Kibana’s list of fields could not be read, so entries or values may be missing.';

/** Why entries that were asked for may be missing, or undefined if none can be. */
export function incompleteness(table: Table): string | undefined {
  const { result, endings } = table;
  const reasons = [
    ...[oldRowsText(table) ?? []].flat(),
    ...gapsOf(result),
    ...(result.mappingFailure ? [NO_FIELD_LIST] : []),
    ...DIRECTIONS.flatMap((direction) => {
      const { failure } = result[direction];
      if (failure) return `The search for ${direction} entries failed.`;
      if (endings[direction] === 'budget') return `The scan of ${direction} entries stopped at its budget.`;
      return endings[direction] === 'open' ? `Not all ${direction} entries were loaded.` : [];
    }),
  ];
  return reasons.length > 0 ? reasons.join(' ') : undefined;
}

function rowsText(table: Table): string {
  const { request } = descriptionOf(table);
  if (!table.question.onlyRelated) {
    const related = (request?.shown ?? 1) - 1;
    return counted(table.rows.length - 1, 'neighbour') + (related > 0 ? ` (${grouped(related)} related)` : '');
  }
  if (!request) return hasFailed(table.result.evidence) ? 'This entry alone' : 'No related entries';
  if (request.shown < request.count) return `${grouped(request.shown)} of the request’s entries`;
  // These narrow the search for the request too, so its true size is unknown.
  const isNarrowed = table.result.narrowing.same.length > 0 || table.source.filters.length > 0;
  return `${request.isPartial || isNarrowed ? 'Part of the' : 'The whole'} request`;
}

/** The status line: one sentence. It speaks of order only where that is in doubt. */
export function statusText(table: Table): string {
  const { rows, question, source } = table;
  const filters = source.filters.length;
  const matching = [
    question.words && 'Find',
    filters > 0 && `this page’s ${filters === 1 ? 'filter' : `${filters} filters`}`,
  ].filter(Boolean);
  const what = rowsText(table) + (matching.length > 0 ? ` matching ${matching.join(' and ')}` : '');
  const tied = rows.filter(({ isTied }) => isTied).length;
  if (incompleteness(table)) return `${what}, but the list is incomplete.`;
  if (tied === 0) return `${what}.`;
  return `${what}; the order of ${tied === rows.length ? 'all' : grouped(tied)} tied ${tied === 1 ? 'row' : 'rows'} is unknown.`;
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

/** Whether a side has come to the request's own end. A request that runs for much of the time searched may go on. */
export function endsRequest({ question, result, endings }: Table, direction: Direction): boolean {
  const lasted = Math.abs((result[direction].entries.at(-1)?.ms ?? 0) - (centreOf(result)?.ms ?? 0));
  const mayGoOn =
    result[direction].entries.length > 0 && 2 * lasted > (reachOf(question, result.narrowing, direction) ?? 0);
  return (
    question.onlyRelated &&
    (endings[direction] === 'reach' ? !mayGoOn : ['end', 'request'].includes(endings[direction]))
  );
}

function requestEndText(table: Table, direction: Direction): string | undefined {
  if (!descriptionOf(table).request) return undefined;
  if (mayHaveUnseen(table)) return 'The request may go on past here';
  return direction === 'older' ? 'Start of the request' : 'End of the request';
}

/** What ended a side, where that is not simply its count. */
export function endingText(table: Table, direction: Direction): string | undefined {
  const { question, result, endings } = table;
  if (endsRequest(table, direction)) return requestEndText(table, direction);
  const reach = reachOf(question, result.narrowing, direction) ?? 0;
  const within = reachText(question.withinMs ?? reach);
  const { cursor, skipped, entries: passed } = result[direction];
  const centre = centreOf(result);
  const scanned = `Looked through ${entries(skipped + passed.length)}, to ${duration(centre && cursor ? nanosBetween(centre, cursor) : 0)} ${direction}`;
  const count = grouped(question[direction]);
  const afterScan = skipped > 0 ? ` (${entries(skipped)} passed over)` : '';
  const texts: Record<Ending, string | undefined> = {
    count: question.onlyRelated
      ? `The request goes on: only its nearest ${count} ${direction} entries are shown`
      : question[direction] >= MAX_COUNT
        ? 'This is the most that Vicinity shows on a side'
        : question.withinMs === undefined
          ? undefined
          : `Stopped at the count of ${count}`,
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
