// Puts the anchor's request together from what its ids and streams have found.

import { hasId, positionsOf } from '../entries/correlation-ids';
import { type Entry, entryKey } from '../entries/entry';
import { linePatternOf } from '../entries/line-pattern';
import { oncePer } from '../entries/memo';
import { type Bounds, boundsOf, traceAround } from './bounds';
import { type Findings, type IdMatches, isIdStep, ownStream, type Step, type StreamLines } from './findings';
import { namesSpan } from './hints';
import { type IdFacts, measureId } from './id-facts';
import { hasRival, ID_KINDS, isLong, traceIdOf } from './id-kinds';
import { type Decision, decide } from './id-rules';

export interface Member {
  entry: Entry;
  /** From the anchor to it. */
  path: Step[];
}

export interface JudgedId extends Decision {
  matches: IdMatches;
  facts: IdFacts;
  /** The steps that lead to the entry which has the id. */
  before: Step[];
}

export interface Request {
  /** By `entryKey`, with the anchor. */
  members: Map<string, Member>;
  /** The steps that brought entries into it. */
  steps: Step[];
  ids: JudgedId[];
  /** What the anchor's own stream says, where it gave no bounds. */
  doubt?: { kind: NonNullable<Bounds['doubt']>; stream: string };
}

/** Bounds are wrong if they take in a line that has another id where one of this line's stands. */
function checkedBounds(lines: StreamLines, { steps }: Findings, joined: Step[] = []): Bounds {
  const bounds = boundsOf(lines);
  const hasTraceId = bounds.entries.some(traceIdOf);
  const tellsRequests = (step: IdMatches): boolean => {
    const { id, from, entries } = step;
    if (!isLong(id) || namesSpan(id) || !hasId(lines.from, id)) return false;
    if (hasTraceId) return id.text === traceIdOf(from)?.text;
    // An id that only one step logs, such as an event's code, differs from line to line within a request.
    return joined.includes(step) || entries.some((entry) => linePatternOf(entry).start !== linePatternOf(from).start);
  };
  const isContradicted = ({ id, from, entries }: IdMatches): boolean =>
    [...new Set([from, ...entries].flatMap((entry) => positionsOf(entry, id)))].some((position) =>
      bounds.entries.some((entry) => hasRival(entry, { ...id, position })),
    );
  const isMixed = !bounds.doubt && steps.filter(isIdStep).filter(tellsRequests).some(isContradicted);
  return isMixed ? { ...traceAround(lines), doubt: 'unbounded' } : bounds;
}

export const requestOf = oncePer((findings: Findings): Request => {
  const { anchor } = findings;
  const own = ownStream(findings);
  const { doubt, entries: bounded = [] }: Partial<Bounds> = own ? checkedBounds(own, findings) : {};
  const isTraced = !traceIdOf(anchor) && bounded.some(traceIdOf);
  const members = new Map<string, Member>([[entryKey(anchor), { entry: anchor, path: [] }]]);
  const [steps, ids]: [Step[], JudgedId[]] = [[], []];

  const judge = (matches: IdMatches, before: Step[]): boolean => {
    const facts = measureId(matches, findings);
    const isBetter = (other: JudgedId): boolean =>
      other.joins && other.matches.from === matches.from && rankOf(other.facts) < rankOf(facts);
    // A thread's bounds are better than a short id or one message, and with a trace id among them, better than any other.
    const isWeaker =
      facts.kind === 'long' ? isTraced || facts.patterns === 1 : ['connection', 'short'].includes(facts.kind);
    const isOutranked = isWeaker && own !== undefined && !doubt && matches.id.text !== traceIdOf(matches.from)?.text;
    const { joins, verdict } = decide({ ...facts, hasBetter: isOutranked || ids.some(isBetter) });
    ids.push({ matches, facts, before, verdict, joins });
    return joins;
  };

  for (const step of findings.steps) {
    const start = members.get(entryKey(step.from));
    if (!start || (isIdStep(step) && !judge(step, start.path))) continue;
    const { entries } = isIdStep(step) ? step : checkedBounds(step, findings, steps);
    const added = entries.filter((entry) => !members.has(entryKey(entry)));
    for (const entry of added) members.set(entryKey(entry), { entry, path: [...start.path, step] });
    // A later step is worth naming only if it brings in more entries.
    if (added.length > 0 || (isIdStep(step) && step.from === anchor)) steps.push(step);
  }
  return { members, steps, ids, doubt: own && doubt && { kind: doubt, stream: own.stream.name } };
});

/** A long id and a connection are as good as each other. */
function rankOf({ kind }: IdFacts): number {
  return ID_KINDS.indexOf(kind === 'connection' ? 'long' : kind);
}

export function entriesOf({ members }: Request): Entry[] {
  return [...members.values()].map(({ entry }) => entry);
}

/** Whether it may have entries beyond those that were found. */
export function mayGoFurther({ steps }: Request): boolean {
  return steps.some((step) => (isIdStep(step) ? !step.seenAll : boundsOf(step).isOpen || boundsOf(step).lacksEnd));
}
