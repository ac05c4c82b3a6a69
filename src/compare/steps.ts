// Names the steps of requests, so that the same log statement has the same name in each of them.

import type { Entry } from '../entries/entry';
import { codeLineOf, linePatternOf, loggerOf } from '../entries/line-pattern';
import { oncePer } from '../entries/memo';
import { readingOf } from '../entries/reading';
import { serviceOf, statedServiceOf } from '../entries/service';
import { tallyBy } from '../entries/tally';
import { isTraceLine } from '../evidence/traces';

export interface RequestStep {
  name: string;
  entry: Entry;
  service?: string;
  /** The services that were waiting for this one, outermost first. */
  callers: (string | undefined)[];
}

/** What more than this share of requests do is usual. */
export const USUAL_SHARE = 0.9;
/** Fewer requests than this show nothing about what is usual. */
export const FEWEST_USUAL = 5;
/** With this share of their words in common, two lines may be one statement, and two opening lines are of one kind. */
const SIMILAR = { steps: 0.5, openings: 0.75 };

const wordsOf = oncePer((entry: Entry): string[] => [...new Set(linePatternOf(entry).template.match(/\p{L}+/gu))]);

/** From 0, with no word in common, to 1. */
function similarityOf(a: Entry, b: Entry): number {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return (2 * first.filter((word) => second.includes(word)).length) / Math.max(1, first.length + second.length);
}

/** Lines can be of one statement only if they agree in this. */
const writerOf = oncePer((entry: Entry): string =>
  JSON.stringify([statedServiceOf(entry), loggerOf(entry), readingOf(entry).level?.name]),
);

/** A line of code names the statement. The first word still counts, since a wrapper logs many from one line. */
const statementOf = oncePer(
  (entry: Entry): string => writerOf(entry) + (codeLineOf(entry) ? wordsOf(entry)[0] : linePatternOf(entry).template),
);

/** Whether two lines open the same kind of request. They may name other people or places, but not another path. */
export function opensAlike(a: Entry, b: Entry): boolean {
  const kindOf = (entry: Entry): string =>
    JSON.stringify([writerOf(entry), wordsOf(entry)[0], /\/[^\s"'?]*/.exec(linePatternOf(entry).template)?.[0]]);
  return kindOf(a) === kindOf(b) && (statementOf(a) === statementOf(b) || similarityOf(a, b) >= SIMILAR.openings);
}

/** For each statement, a name that it shares with similar ones, as "Hello ann" does with "Hello bob". */
export function clustersOf(entries: Entry[]): Map<string, string> {
  const [clusters, firsts] = [new Map<string, string>(), new Map<string, Entry[]>()];
  for (const entry of entries) {
    if (clusters.has(statementOf(entry))) continue;
    const others = firsts.get(writerOf(entry)) ?? [];
    const first = others.find((other) => similarityOf(entry, other) >= SIMILAR.steps);
    if (!first) firsts.set(writerOf(entry), [...others, entry]);
    clusters.set(statementOf(entry), `like ${statementOf(first ?? entry)}`);
  }
  return clusters;
}

export const timesOfEach = oncePer((steps: RequestStep[]): Map<string, number> => tallyBy(steps, ({ name }) => name));

/**
 * A word without digits may be a value, as a user's name is, or may tell two statements apart. The usual requests decide:
 * a statement that nearly all of them log is a step of its own, and the rest of its cluster are one step together.
 */
export function stepsLike(usual: Entry[][], clusters: Map<string, string>): (request: Entry[]) => RequestStep[] {
  const clusterOf = (entry: Entry): string => clusters.get(statementOf(entry)) ?? '';
  const namesIn = (request: Entry[]): string[] => [
    ...new Set([...request.map(statementOf), ...request.map(clusterOf)]),
  ];
  const requestsWith = tallyBy(usual.flatMap(namesIn), (name) => name);
  const nameOf = (entry: Entry): string =>
    (requestsWith.get(statementOf(entry)) ?? 0) > USUAL_SHARE * (requestsWith.get(clusterOf(entry)) ?? 1)
      ? statementOf(entry)
      : clusterOf(entry);
  return oncePer((request: Entry[]) => {
    let stack: RequestStep['callers'] = [];
    return request
      .filter((entry) => !isTraceLine(entry))
      .map((entry) => {
        // A service that logs again has had its answer from those that logged after it.
        const service = serviceOf(entry);
        const callers = stack.includes(service) ? stack.slice(0, stack.indexOf(service)) : stack;
        stack = [...callers, service];
        return { name: nameOf(entry), entry, service, callers };
      });
  });
}
