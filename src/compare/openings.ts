// Finds the lines that open earlier requests of the same kind, at several distances in time.

import { type Direction, distinctEntries, type Entry, entryKey } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { DAY, HOUR, MINUTE } from '../entries/time';
import { sortOutward } from '../neighbours/order';
import { ownEntryQuery, patternQueries, serviceQuery } from '../search/pattern-query';
import { allOf } from '../search/queries';
import type { PageReader } from '../search/reader';
import { requireComplete } from './searches';
import { opensAlike } from './steps';

/** A little over a day, so that it takes in yesterday's run of a daily job. */
const OPENINGS_REACH = DAY + 2 * HOUR;
/** Each period runs from one of these distances to the next, and gives its earliest requests. */
const DISTANCES = [OPENINGS_REACH, 2 * HOUR, 15 * MINUTE, 2 * MINUTE, 0];
/** A request may log its opening line several times. Where no query finds that line, a period's first entries are looked through. */
const A_PERIOD = { same: 60, similar: 20, scanned: 100 };

interface Period {
  from: number;
  to: number;
  direction: Direction;
}

function periodsFor({ ms }: Entry, chosenMs?: number): Period[] {
  if (chosenMs === undefined)
    return DISTANCES.slice(1).map((near, at) => ({
      from: ms - (DISTANCES[at] ?? 0),
      to: ms - near,
      direction: 'newer',
    }));
  return [
    { from: chosenMs - OPENINGS_REACH, to: chosenMs, direction: 'older' },
    { from: chosenMs, to: chosenMs + OPENINGS_REACH, direction: 'newer' },
  ];
}

/** The periods take turns. The oldest is the likeliest to lie before the trouble, so it has two turns to the others' one. */
function oldestFavoured(periods: Entry[][]): Entry[] {
  return periods
    .filter(({ length }) => length > 0)
    .flatMap((openings, period) => openings.map((entry, at) => ({ entry, turn: period === 0 ? at : 2 * at })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ entry }) => entry);
}

/** Those most worth reading come first. With `chosenMs`, they are the nearest to that time. */
export async function readOpenings(
  opening: Entry,
  filter: JsonObject,
  reader: PageReader,
  chosenMs?: number,
): Promise<Entry[]> {
  const read = (...queries: [query: JsonObject, size: number][]): Promise<Entry[][]> =>
    Promise.all(
      periodsFor(opening, chosenMs).map(async ({ from, to, direction }) => {
        const pages = await Promise.all(
          queries.map(([query, size]) =>
            requireComplete(
              reader.page({ query: allOf(reader.within(from, to), filter, query), direction, size, isUnmerged: true }),
            ),
          ),
        );
        const found = distinctEntries(pages.flatMap(({ entries }) => sortOutward(entries, direction)));
        return found.filter((entry) => opensAlike(entry, opening) && entryKey(entry) !== entryKey(opening));
      }),
    );
  const queries = patternQueries(opening, reader);
  const [own, searched] = queries
    ? await Promise.all([
        requireComplete(
          reader.page({ query: ownEntryQuery(opening, queries.same, reader), direction: 'newer', size: 1 }),
        ),
        read([queries.same, A_PERIOD.same], [queries.similar, A_PERIOD.similar]),
      ])
    : [];
  const periods =
    searched && own?.entries.length ? searched : await read([serviceQuery(opening, reader), A_PERIOD.scanned]);
  return distinctEntries(
    chosenMs === undefined
      ? oldestFavoured(periods)
      : periods.flat().sort((a, b) => Math.abs(a.ms - chosenMs) - Math.abs(b.ms - chosenMs)),
  );
}
