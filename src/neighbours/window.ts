// Reads the entries on both sides of an anchor or a time.
import {
  type Direction,
  type Entry,
  type EntryRef,
  isSameEntry,
  refOf,
  type Sides,
  type SortPosition,
} from '../entries/entry';
import type { JsonObject } from '../entries/json';
import type { Instant } from '../entries/time';
import { allOf, anyOf, entriesQuery } from '../search/queries';
import type { Page, PageReader } from '../search/reader';
import { SearchError } from '../search/search';
import type { DensityMemory } from './density';
import { MillisecondWalk, SPARE_ENTRIES } from './millisecond';
import { type CentreMillisecond, emptySide, type Side, type SideRequest, SideWalk } from './side';

/** What a window is read around: an entry, a bare time, or the last row of a window that is growing. */
export type WindowStart = { entry: EntryRef } | { time: Instant } | { cursor: SortPosition };

export interface EntryWindow extends Sides<Side> {
  anchor?: Entry;
}

/** Room for an ordinary busy millisecond, even when few rows are wanted. */
const CENTRE_SIZE = 50;

/** The page gave a wrong time for the anchor. */
class Moved extends Error {
  constructor(readonly anchor: Entry) {
    super('The anchor is at another time.');
  }
}

/** The sides are still worth showing when only the search between them failed. */
function asGap(error: unknown): Pick<Page, 'entries' | 'full' | 'gaps'> {
  if (!(error instanceof SearchError && error.failure.alone)) throw error;
  return { entries: [], full: false, gaps: [`One millisecond could not be read: ${error.failure.reason}`] };
}

async function readCentre(
  reader: PageReader,
  filter: JsonObject,
  start: WindowStart,
  ms: number,
  size: number,
): Promise<CentreMillisecond & { anchor?: Entry }> {
  // The anchor needs a sort key even when the filter leaves it out.
  const members = 'entry' in start ? anyOf(filter, entriesQuery([start.entry])) : filter;
  const query = allOf(reader.within(ms, ms), members);
  const page = await reader.page({ query, direction: 'newer', size }).catch(asGap);
  const walk = new MillisecondWalk(reader, ms, query, page);
  walk.gaps.push(...page.gaps);
  if ('time' in start) return { pivot: start.time, walk };
  if ('cursor' in start) {
    // A merge can renumber `_doc`, so a fresh key is better than the one we were given.
    return { pivot: page.entries.find((entry) => isSameEntry(entry, start.cursor)) ?? start.cursor, walk };
  }
  const anchor = page.entries.find((entry) => isSameEntry(entry, start.entry)) ?? (await reader.find(start.entry));
  if (anchor.ms !== ms) throw new Moved(anchor);
  return { pivot: anchor, walk, anchor };
}

/** Reads the entries on both sides of a start, in true order. A side with no request is left alone. */
export async function readWindow(
  reader: PageReader,
  filter: JsonObject,
  start: WindowStart,
  requests: Partial<Sides<SideRequest>>,
  density: DensityMemory = {},
): Promise<EntryWindow> {
  const around = (entry: Entry): Promise<EntryWindow> =>
    readWindow(reader, filter, { entry: refOf(entry) }, requests, density);
  if ('entry' in start && (start.entry.ms === undefined || start.entry.index === undefined)) {
    return around(await reader.find(start.entry));
  }
  const ms = ('entry' in start ? start.entry.ms : 'time' in start ? start.time.ms : start.cursor.ms) ?? -1;
  if (!(ms >= 0)) throw new SearchError({ message: 'This time is before 1970, where Vicinity does not look.' });

  const wanted = (requests.older?.count ?? 0) + (requests.newer?.count ?? 0);
  const centre = readCentre(reader, filter, start, ms, Math.max(CENTRE_SIZE, wanted + SPARE_ENTRIES));
  const read = async (direction: Direction): Promise<Side> => {
    const request = requests[direction];
    return request ? new SideWalk(reader, filter, ms, direction, request, density).read(centre) : emptySide();
  };
  try {
    const [{ anchor }, older, newer] = await Promise.all([centre, read('older'), read('newer')]);
    return { anchor, older, newer };
  } catch (error) {
    if (error instanceof Moved) return around(error.anchor);
    throw error;
  }
}
