// Reads requests whose every line has their id: one search to count each one's entries, and one to fetch them.

import { type CorrelationId, distinctIds, hasId, identityOf, idsIn } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import type { JsonObject } from '../entries/json';
import { isRun, runsOf } from '../entries/runs';
import { isLong } from '../evidence/id-kinds';
import { rangeAround } from '../evidence/searches';
import { sortOutward } from '../neighbours/order';
import type { IdFields, IdQuery } from '../search/id-query';
import { allOf, anyOf } from '../search/queries';
import type { PageReader } from '../search/reader';
import type { RequestLines } from './baseline';
import { ENTRIES_TO_READ, FIRST_LINES, isOpenedBy, MOST_REQUESTS, type RequestsRead } from './requests-read';
import { requireComplete } from './searches';

const MOST_COUNTED = 45;

/** The id as the request's first entry has it, if all of its entries have one of those that join it. */
export function idOfAll(entries: RequestLines, joining: CorrelationId[]): CorrelationId | undefined {
  const joins = joining.find((id) => isLong(id) && !id.isUnindexed && entries.every((entry) => hasId(entry, id)));
  const found = idsIn(entries[0]).filter((id) => joins && identityOf(id) === identityOf(joins));
  return found.find(({ isWhole }) => isWhole) ?? found[0];
}

/** The id that stands in another opening line where the request's own does. A text may have several with no word before them. */
function counterpartOf(id: CorrelationId, own: Entry, opening: Entry): CorrelationId | undefined {
  const alike = (entry: Entry): CorrelationId[] =>
    idsIn(entry).filter((each) => each.position === id.position && isLong(each));
  return alike(opening)[alike(own).indexOf(id)];
}

export interface IdSearches {
  reader: PageReader;
  idQuery: IdQuery;
  filter: JsonObject;
}

export async function readById(
  id: CorrelationId,
  known: RequestLines,
  openings: Entry[],
  { reader, idQuery, filter }: IdSearches,
): Promise<RequestsRead> {
  const isWrittenAlike = ({ field, text, joined = text }: CorrelationId): boolean =>
    field === id.field && [id.text, id.joined].includes(joined);
  const fields: IdFields = known.every((entry) => idsIn(entry).some(isWrittenAlike)) ? 'own' : 'all';
  const all = [known[0], ...openings].flatMap((opening) => {
    const theirs = counterpartOf(id, known[0], opening);
    return theirs
      ? { opening, id: theirs, query: allOf(reader.within(...rangeAround(opening.ms)), idQuery(theirs, fields)) }
      : [];
  });
  const ids = distinctIds(all.map((each) => each.id)).slice(0, MOST_COUNTED);
  const [own, ...counted] = await Promise.all(
    all
      .filter((each) => ids.includes(each.id))
      .map(async (each) => {
        const request = {
          query: allOf(filter, each.query),
          direction: 'newer',
          size: FIRST_LINES,
          count: true,
        } as const;
        const { entries, total = entries.length } = await requireComplete(reader.page(request));
        return { ...each, size: total, isAlike: isOpenedBy(each.opening, sortOutward(entries, 'newer')) };
      }),
  );
  const { pageSize } = reader.dialect;
  const alike = counted.filter(({ isAlike }) => isAlike).slice(0, MOST_REQUESTS);
  let left = ENTRIES_TO_READ - Math.min(pageSize, own?.size ?? 0);
  const fitting = alike.filter(({ size }) => {
    const fits = size <= Math.min(left, pageSize);
    if (fits) left -= size;
    return fits;
  });
  const sizeOf = (some: typeof alike): number => some.reduce((sum, { size }) => sum + size, 0);
  const pages = runsOf([...(own ? [own] : []), ...fitting], (next, page) => sizeOf([...page, next]) <= pageSize);
  const requests = await Promise.all(
    pages.map(async (page) => {
      const query = allOf(filter, anyOf(...page.map((each) => each.query)));
      const { entries } = await requireComplete(reader.page({ query, direction: 'newer', size: pageSize }));
      return page.map((each) =>
        sortOutward(
          entries.filter((entry) => hasId(entry, each.id)),
          'newer',
        ),
      );
    }),
  );
  const [ownEntries = [], ...others] = requests.flat();
  return {
    own: ownEntries,
    isCut: (own?.size ?? 0) > pageSize,
    others: others.filter(isRun),
    unread: alike.length - fitting.length,
  };
}
