// Directs a comparison: it finds earlier requests of the same kind, reads them, and judges this one by them.

import { type Entry, entryKey, keysOf, timesOf } from '../entries/entry';
import { linePatternOf } from '../entries/line-pattern';
import { readingOf } from '../entries/reading';
import { isRun } from '../entries/runs';
import { quantile } from '../entries/tally';
import { DAY, MINUTE, NANOS_PER_MS, nanosBetween, SECOND } from '../entries/time';
import type { Related } from '../evidence/related';
import { type Cluster, type EvidenceRequest, EvidenceSearches } from '../evidence/searches';
import { isTraceLine } from '../evidence/traces';
import { compareEntries, sortOutward } from '../neighbours/order';
import { idQueryFor } from '../search/id-query';
import { filterFor } from '../search/narrowing';
import { allOf, entriesQuery } from '../search/queries';
import type { PageReader } from '../search/reader';
import type { Stretch } from './alignment';
import { type Baseline, baselineBefore, baselineFrom, type RequestLines } from './baseline';
import type { Compared, Comparison, StepPair } from './comparison';
import type { Difference } from './difference';
import { readOpenings } from './openings';
import { idOfAll, readById } from './read-by-id';
import { readByLeads } from './read-by-leads';
import type { RequestsRead } from './requests-read';
import { requireComplete, someTimeIn } from './searches';
import { clustersOf, FEWEST_USUAL, USUAL_SHARE } from './steps';

export interface ComparedRequest extends Pick<EvidenceRequest, 'scope' | 'ids'> {
  anchor: Entry;
  /** The request's first entry, its others, and the ids that join them. */
  opening: Entry;
  related: Pick<Related, 'entries' | 'ids'>;
  /** Set where the user has said which time to compare with. */
  chosenMs?: number;
}

/** An entry can take this long to reach the index. */
const SHIPPING_TIME = MINUTE;

async function readRequests(
  { anchor, opening, related, chosenMs, ...choices }: ComparedRequest,
  reader: PageReader,
  cluster: Cluster,
  onFound: (openings: number) => void,
): Promise<RequestsRead> {
  const [filter, idQuery] = await Promise.all([
    filterFor({ same: choices.scope, hidden: [] }, cluster),
    idQueryFor(cluster),
  ]);
  const times = timesOf(related.entries);
  const query = allOf(reader.within(Math.min(...times), Math.max(...times)), entriesQuery(related.entries));
  const [{ entries }, openings] = await Promise.all([
    requireComplete(reader.page({ query, direction: 'newer', size: related.entries.length })),
    readOpenings(opening, filter, reader, chosenMs),
  ]);
  const known = sortOutward([anchor, ...entries], 'newer').filter((entry) => !isTraceLine(entry));
  if (openings.length < FEWEST_USUAL)
    return { own: known, isCut: false, others: openings.map((entry) => [entry]), unread: 0 };
  onFound(openings.length);
  const id = isRun(known) ? idOfAll(known, related.ids) : undefined;
  return id && isRun(known)
    ? readById(id, known, openings, { reader, idQuery, filter })
    : readByLeads(opening, openings, choices, (asked) => EvidenceSearches.open(asked, reader, cluster));
}

const nanosOf = (request: RequestLines): number => nanosBetween(request[0], request.at(-1) ?? request[0]);

/** A request has ended once the log goes on past twice the time that nine in ten usual ones take. */
async function mayBeRunning(own: RequestLines, { requests }: Baseline, reader: PageReader): Promise<boolean> {
  const waitMs = Math.max(SECOND, (2 * (quantile(requests.map(nanosOf), USUAL_SHARE) ?? 0)) / NANOS_PER_MS);
  const endMs = Math.ceil((own.at(-1) ?? own[0]).ms + waitMs);
  return endMs > Date.now() - SHIPPING_TIME || (await someTimeIn(reader, [endMs, endMs + DAY], allOf())) === undefined;
}

function pairsOf({ isShared, own, usual }: Stretch): StepPair[] {
  if (isShared) return own.map(({ entry }, at) => ({ own: entry, usual: usual[at]?.entry }));
  return [...usual.map(({ entry }) => ({ usual: entry })), ...own.map(({ entry }) => ({ own: entry }))];
}

function othersLike(first: Difference | undefined, later: RequestLines[], baseline: Baseline): Compared['alsoIn'] {
  const alike = first
    ? later.filter((request) => baseline.differencesOf(request).some(({ id }) => id === first.id))
    : [];
  const sinceMs = alike[0]?.[0].ms;
  if (sinceMs === undefined || alike.length === 1) return undefined;
  return { count: alike.length, total: later.filter(([{ ms }]) => ms >= sinceMs).length, sinceMs };
}

function countWithSameError(own: RequestLines, { requests }: Baseline): number | undefined {
  const error = own.find((entry) => readingOf(entry).severity === 'error');
  const pattern = error && linePatternOf(error).text;
  return error && requests.filter((request) => request.some((entry) => linePatternOf(entry).text === pattern)).length;
}

/** `onFound` is told how many opening lines there are, before their requests are read. */
export async function compareRequest(
  asked: ComparedRequest,
  reader: PageReader,
  cluster: Cluster,
  onFound: (openings: number) => void,
): Promise<Comparison> {
  const { own, isCut, others, unread } = await readRequests(asked, reader, cluster, onFound);
  if (others.length < FEWEST_USUAL) return { outcome: 'too few', count: others.length, unread };
  const hasAnchor = keysOf(own).has(entryKey(asked.anchor)) || isTraceLine(asked.anchor) || isCut;
  if (!isRun(own) || !hasAnchor) return { outcome: 'not traceable' };
  const earlier = others.toSorted(([a], [b]) => compareEntries(a, b));
  const clusters = clustersOf([...earlier.flat(), ...own]);
  const baseline =
    asked.chosenMs === undefined ? baselineBefore(own, earlier, clusters) : baselineFrom(earlier, clusters);
  const found = baseline.differencesOf(own);
  const isRunning = !isCut && found.some(({ isAtEnd }) => isAtEnd) && (await mayBeRunning(own, baseline, reader));
  const differences = found.filter(({ isAtEnd }) => !(isAtEnd && (isCut || isRunning)));
  return {
    outcome: 'compared',
    usual: baseline.requests.map((request) => {
      const { id, index, ms } = request[0];
      return { id, index, ms, entries: request.length, nanos: nanosOf(request) };
    }),
    differences,
    alsoIn: othersLike(differences[0], earlier.slice(baseline.requests.length), baseline),
    withSameError: differences.length === 0 ? countWithSameError(own, baseline) : undefined,
    openEnd: isCut ? 'cut' : isRunning ? 'running' : undefined,
    pairs: baseline.stretchesOf(own).flatMap(pairsOf),
  };
}
