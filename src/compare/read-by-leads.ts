// Reads requests that a thread joins, or several ids: each is followed from its opening line, as an opened entry is.

import { type Entry, entryKey } from '../entries/entry';
import { isRun } from '../entries/runs';
import type { Findings, Lead } from '../evidence/findings';
import { firstLeads, nextLeads } from '../evidence/leads';
import { follow, withSteps } from '../evidence/read-request';
import { entriesOf, mayGoFurther, requestOf } from '../evidence/request';
import { NO_SAMPLE, SampleStats } from '../evidence/sample-stats';
import type { EvidenceRequest, EvidenceSearches } from '../evidence/searches';
import { sortOutward } from '../neighbours/order';
import { SearchError } from '../search/search';
import { ENTRIES_TO_READ, isOpenedBy, type RequestsRead } from './requests-read';
import { failIfIncomplete } from './searches';

const MOST_BATCHES = 4;
const MOST_FOLLOWED = 20;
/** So many are followed to their end whatever that takes, since fewer would often leave nothing to compare. */
const ALWAYS_FOLLOWED = 8;

interface Followed {
  searches: EvidenceSearches;
  findings: Findings;
  leads: Lead[];
}

/** An id has few entries, while a stream fills the page on each side. */
const costOf = ({ leads }: Followed): number =>
  leads.reduce((sum, lead) => sum + ('size' in lead ? 2 * lead.size : 0), 0);

function withinBudget(all: Followed[], budget: number): Followed[] {
  let left = budget;
  return all.filter((each, at) => {
    left -= costOf(each);
    return left >= 0 || at <= ALWAYS_FOLLOWED || each.leads.length === 0;
  });
}

async function followedOn({ searches, findings: before, leads }: Followed): Promise<Followed> {
  const findings = withSteps(before, await follow(searches, leads));
  if (searches.failure) throw new SearchError(searches.failure);
  failIfIncomplete(searches.gaps);
  return { searches, findings, leads: nextLeads(findings) };
}

export async function readByLeads(
  own: Entry,
  openings: Entry[],
  choices: Pick<EvidenceRequest, 'scope' | 'ids'>,
  open: (asked: EvidenceRequest) => Promise<EvidenceSearches>,
): Promise<RequestsRead> {
  let all = await Promise.all(
    [own, ...openings.slice(0, MOST_FOLLOWED)].map(async (anchor): Promise<Followed> => {
      // An id that the user added is this request's alone.
      const asked = { ...choices, ids: { ...choices.ids, added: [] }, anchor, centre: anchor, field: '', further: 0 };
      const findings = { ...asked, steps: [], stats: new SampleStats(NO_SAMPLE) };
      return { searches: await open(asked), findings, leads: firstLeads(findings) };
    }),
  );
  const started = all.length;
  let budget = ENTRIES_TO_READ;
  for (let batch = 0; batch < MOST_BATCHES && all.some(({ leads }) => leads.length > 0); batch++) {
    all = withinBudget(all, budget);
    budget -= all.reduce((sum, each) => sum + costOf(each), 0);
    all = await Promise.all(all.map(followedOn));
  }
  const [first, ...rest] = all.map(({ findings }) => ({
    opening: findings.anchor,
    entries: sortOutward(entriesOf(requestOf(findings)), 'newer'),
    isCut: mayGoFurther(requestOf(findings)),
  }));
  const whole = rest.filter(
    ({ opening, entries, isCut }) => !isCut && entries.length > 1 && isOpenedBy(opening, entries),
  );
  // A request that has the opening line twice is found twice.
  const byFirst = new Map(
    whole
      .map(({ entries }) => entries)
      .filter(isRun)
      .map((entries) => [entryKey(entries[0]), entries]),
  );
  if (first?.entries[0]) byFirst.delete(entryKey(first.entries[0]));
  return {
    own: first?.entries ?? [],
    isCut: first?.isCut ?? false,
    others: [...byFirst.values()],
    unread: started - all.length,
  };
}
