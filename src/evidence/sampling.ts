// Reads the sample: the nearest holders, the nearest entries of any kind, and a few distant ones.

import type { Entry } from '../entries/entry';
import { DIRECTIONS, distinctEntries } from '../entries/entry';
import type { EvidenceContext } from './context';
import type { Sample } from './findings';
import type { TimeRange } from './stretch';

const HOLDERS_SAMPLED = 60;
const NEAR_SAMPLED = 30;
const DISTANT_SAMPLED = 10;
const SCAN_PAGE = 1000;
const SCAN_PAGES_A_PRESS = 5;

/** Distant entries tell only about keys, so they are read only for an anchor that `hasKeys`. */
export async function readSample(context: EvidenceContext, hasKeys: boolean): Promise<Sample> {
  const { searches, filters, range } = context;
  const { field } = context.request;
  const [holders, near, distant] = await Promise.all([
    field ? searches.nearest(filters.holders, HOLDERS_SAMPLED) : undefined,
    hasKeys || field ? searches.nearest(filters.all, NEAR_SAMPLED) : undefined,
    hasKeys ? searches.earliest(filters.all, range, DISTANT_SAMPLED) : undefined,
  ]);
  const found = [...(holders?.older ?? []), ...(holders?.newer ?? [])];
  if (field && found.length === 0 && searches.isComplete && (await context.correctHoldersFilter()))
    return readSample(context, hasKeys);
  await searches.checkHolders(field, found);
  const nearEntries = context.inScope([...(near?.older ?? []), ...(near?.newer ?? [])]);
  const [from, to] = DIRECTIONS.map((side, end) => (holders?.isCut[side] ? holders[side].at(-1)?.ms : range[end]));
  return {
    // A holder that the index does not know as one still counts when it is this near.
    holders: context.holdersIn([...found, ...nearEntries]),
    covers: [from ?? context.request.centre.ms, to ?? context.request.centre.ms],
    near: nearEntries,
    distant: context.inScope(distant?.entries ?? []),
  };
}

/** No holder is near. Where the query could not tell holders from other entries, this is a scan. */
export async function widenSample(context: EvidenceContext, sample: Sample): Promise<Sample> {
  const { field, further } = context.request;
  const isScan = !seesAllHolders(sample, context.range);
  const pages = isScan ? Math.max(1, further * SCAN_PAGES_A_PRESS) : 1;
  const options = { only: isScan ? field : undefined };
  const sides = await Promise.all(
    DIRECTIONS.map(async (direction) => {
      let entries: Entry[] = [];
      let isCut = true;
      for (let page = 0; page < pages && isCut && context.holdersIn(entries).length === 0; page++) {
        const size = isScan ? SCAN_PAGE : HOLDERS_SAMPLED;
        const read = await context.searches.side(context.filters.holders, context.wideRange, direction, size, {
          ...options,
          after: entries.at(-1),
        });
        [entries, isCut] = [distinctEntries([...entries, ...read.entries]), read.full];
      }
      return { entries, isCut };
    }),
  );
  const entries = context.inScope(distinctEntries(sides.flatMap((side) => side.entries)));
  await context.searches.checkHolders(field, entries);
  const [from = 0, to = 0] = sides.map((side, end) => (side.isCut ? side.entries.at(-1)?.ms : context.wideRange[end]));
  const scanned = sides.some(({ isCut }) => isCut) ? entries.length : undefined;
  // Entries of a scan lack the fields that hold their keys, so they cannot stand in for a key's own search.
  return {
    ...sample,
    holders: context.holdersIn(entries),
    covers: isScan ? sample.covers : [from, to],
    widened: { scanned },
  };
}

export function seesAllHolders({ covers }: Sample, [from, to]: TimeRange): boolean {
  return covers[0] <= from && covers[1] >= to;
}
