// What is said of a comparison and of a message's history, on screen and in the exports.

import type { Compared } from '../../compare/comparison';
import type { Difference } from '../../compare/difference';
import type { MessageHistory } from '../../compare/history';
import { FEWEST_USUAL } from '../../compare/steps';
import type { Entry } from '../../entries/entry';
import { withShortIds } from '../../entries/id-spellings';
import { codeLineOf, templateIn } from '../../entries/line-pattern';
import { textInRole } from '../../entries/roles';
import { serviceOf, statedServiceOf } from '../../entries/service';
import { NANOS_PER_MS } from '../../entries/time';
import type { CompareState } from '../state/running-compare';
import { counted, duration, grouped, wallClock } from './format';
import { lineText } from './request';
import { shortLogger } from './short-names';
import { visibleLine } from './visible';

/** Times are written as on this entry's day, in this zone. */
export interface Clock {
  entry: Entry;
  timeZone?: string;
}

export const KIND_NAMES: Record<Difference['kind'], string> = { missing: 'Missing', extra: 'Extra', slow: 'Slower' };
const QUOTE_LENGTH = 70;

export function timeText(ms: number, { entry, timeZone }: Clock): string {
  const { date, clock } = wallClock(ms, timeZone);
  return `${date === wallClock(entry.ms, timeZone).date ? '' : `${date} `}${clock.slice(0, 8)}`;
}

/** Another request's ids and numbers would mislead, so they are blanked. */
export const patternText = (entry: Entry): string => templateIn(lineText(entry));

const quoted = (text: string): string => `“${visibleLine(withShortIds(text), QUOTE_LENGTH)}”`;
const requestsName = ({ chosenMs }: CompareState): string =>
  chosenMs === undefined ? 'earlier request' : 'other request';

/** A coarse clock gives many gaps no length at all. */
export const usualText = (nanos: number): string => `usually ${nanos > 0 ? duration(nanos) : 'no time'}`;

/** Its service, unless that is only a file's name. For a step, also the line of code that logs it, where that is known. */
export function whereText({ entry, service, gap }: Difference): string {
  const isNamed = statedServiceOf(entry) ?? textInRole(entry, 'host', 'container');
  const code = gap ? undefined : codeLineOf(entry);
  return visibleLine([isNamed && service, code && shortLogger(code)].filter(Boolean).join(', '));
}

export function differenceText(difference: Difference, state: CompareState): string {
  const { kind, service, entry, after, count, total, isMiscounted, gap, others } = difference;
  const share = `${grouped(count)} of ${counted(total, requestsName(state))}`;
  const step = quoted(kind === 'missing' ? patternText(entry) : lineText(entry));
  const place = after ? `follows ${quoted(lineText(after))}` : 'comes first';
  const more = (one: string): string => (others.length > 0 ? ` (and ${counted(others.length, `more ${one}`)})` : '');
  const edge = after && serviceOf(entry) !== service ? `after ${quoted(lineText(after))}` : `before ${step}`;
  if (gap)
    return `${duration(gap.took)} passed ${edge}${more('slow gap')}, where ${share} took at most ${duration(gap.limit)}, and ${usualText(gap.usual)}.`;
  if (kind === 'missing')
    return `${step}${more('step')} ${isMiscounted ? `is logged less often than in ${share}, and not after ${quoted(lineText(after ?? entry))}` : `${place} in ${share}, but not here`}.`;
  return `${step}${more('step')} ${place}, ${isMiscounted ? `and is logged more often than in ${share}` : `while ${share} lack it`}.`;
}

/** With its kind and service, for an export. */
export function differenceLine(difference: Difference, state: CompareState): string {
  const where = whereText(difference);
  return `${KIND_NAMES[difference.kind]}${where && ` in ${where}`}: ${differenceText(difference, state)}`;
}

const OPEN_ENDS = {
  running: 'It may still be running, so no step counts as missing at its end.',
  cut: 'Only its start was read, so no step counts as missing at its end.',
};

function comparedText(
  { usual, differences, alsoIn, withSameError, openEnd }: Compared,
  state: CompareState,
  clock: Clock,
): string {
  const [from, to] = [usual[0], usual.at(-1)].map((each) => timeText(each?.ms ?? 0, clock));
  const start = differences.length > 0 ? 'Compared with' : openEnd ? 'So far like the' : 'Like the';
  return [
    `${start} ${counted(usual.length, requestsName(state))}, from ${from === to ? from : `${from} to ${to}`}.`,
    alsoIn &&
      `The first difference is also in ${grouped(alsoIn.count)} of ${counted(alsoIn.total, 'request')} sampled from ${timeText(alsoIn.sinceMs, clock)} on.`,
    withSameError && `Its error is also in ${grouped(withSameError)} of them, so it counts as usual.`,
    openEnd && OPEN_ENDS[openEnd],
  ]
    .filter(Boolean)
    .join(' ');
}

/** How the comparison stands, or how it ended. */
export function comparisonText(state: CompareState, clock: Clock): string {
  const { comparison, openings, isCancelled, history, runningSince } = state;
  const name = requestsName(state);
  if (isCancelled && !comparison) return 'The comparison was cancelled.';
  if (!comparison && history && runningSince === undefined)
    return 'No request is known, so there is nothing to compare.';
  if (!comparison) return openings ? `Reading ${name}s…` : `Looking for ${name}s like this one…`;
  if (comparison.outcome === 'compared') return comparedText(comparison, state, clock);
  if (comparison.outcome === 'failed') return 'The comparison failed, so nothing is known of how this request differs.';
  if (comparison.outcome === 'not traceable')
    return `Nothing was compared: this request’s first line does not lead to this entry, so ${name}s could not be read whole.`;
  const { count, unread } = comparison;
  const found = count === 0 ? `no ${name}` : `only ${counted(count, name)}`;
  const reach = state.chosenMs === undefined ? 'in the day before it' : 'within a day of that time';
  return unread > 0
    ? `Too few to compare: ${found} of this kind could be read, since they are so long. At least ${FEWEST_USUAL} are needed.`
    : `Too few to compare: ${found} of this kind ${count > 1 ? 'were' : 'was'} found ${reach}. At least ${FEWEST_USUAL} are needed.`;
}

function foundText(history: MessageHistory, clock: Clock): string {
  const { firstMs, lastMs, toMs, count, absentSinceMs, isApproximate, isUpToNow } = history;
  const span = (ms: number): string => duration(Math.max(1, Math.round(ms / 1000)) * 1000 * NANOS_PER_MS);
  const [first, last] = [firstMs, lastMs].map((ms) => timeText(ms, clock));
  const where = visibleLine(statedServiceOf(clock.entry) ?? 'this log');
  const times = count === 1 ? 'once' : `${isApproximate ? 'up to ' : ''}${grouped(count)} times`;
  const ago = isUpToNow && toMs >= lastMs ? ` (${span(toMs - lastMs)} ago)` : '';
  const end = isUpToNow ? 'until now' : 'to 7 days after it';
  if (absentSinceMs === undefined) {
    const when = count === 1 ? `at ${first}` : `first at ${first} and last at ${last}`;
    return `Seen ${times} in ${where}, ${when}${ago}. Searched from a day before this entry ${end}.`;
  }
  const since = `Seen ${times}${count === 1 ? '' : `, last at ${last}`}${ago}.${isUpToNow ? '' : ' Searched up to 7 days after this entry.'}`;
  return `New in ${where}: first seen at ${first}, and not in the ${span(firstMs - absentSinceMs)} before. ${since}`;
}

export function historyText({ history, isCancelled }: CompareState, clock: Clock): string {
  if (!history) return isCancelled ? 'The search was cancelled.' : 'Searching…';
  if ('failure' in history) return 'The search failed, so its history is not known.';
  return 'found' in history
    ? foundText(history.found, clock)
    : 'Its history is not known, since the index cannot be searched for its words.';
}
