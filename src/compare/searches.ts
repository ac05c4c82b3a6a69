// What Compare's searches have in common. A step can be called missing only if nothing was left out of a reply.

import { dig, type JsonObject, numberOf } from '../entries/json';
import type { TimeRange } from '../evidence/searches';
import { allOf } from '../search/queries';
import type { PageReader } from '../search/reader';
import { SearchError } from '../search/search';
import { summaryBody } from '../search/timeline';

/** Each shard stops after this many entries. */
const ENTRIES_PROBED = 100;

export function failIfIncomplete(gaps: Iterable<string>): void {
  const reason = [...gaps].join(' ');
  if (reason) throw new SearchError({ message: 'A search was incomplete.', reason });
}

export async function requireComplete<T extends { gaps: string[] }>(asked: Promise<T>): Promise<T> {
  const reply = await asked;
  failIfIncomplete(reply.gaps);
  return reply;
}

/** The time of an entry in a range. It costs little however many there are, and is usually near the earliest. */
export async function someTimeIn(reader: PageReader, range: TimeRange, query: JsonObject): Promise<number | undefined> {
  const body = summaryBody(reader, allOf(reader.within(...range), query), {
    time: { min: { field: reader.source.timeField } },
  });
  const { aggregations } = await requireComplete(reader.send({ ...body, terminate_after: ENTRIES_PROBED }));
  return numberOf(dig(aggregations, 'time', 'value'));
}

export async function earliestTimeIn(
  reader: PageReader,
  [from, to]: TimeRange,
  query: JsonObject,
): Promise<number | undefined> {
  if (to < from) return undefined;
  const request = { query: allOf(reader.within(from, to), query), direction: 'newer', size: 1, only: [] } as const;
  return (await requireComplete(reader.page({ ...request, isUnmerged: true }))).entries[0]?.ms;
}
