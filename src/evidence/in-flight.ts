// Tells apart requests that run at the same time on one stream: side by side, as on an event loop, or one inside another.

import { idsIn } from '../entries/correlation-ids';
import { linePatternOf } from '../entries/line-pattern';
import { oncePer } from '../entries/memo';
import { NANOS_PER_MS, SECOND } from '../entries/time';
import type { Marks } from './marks';
import { msBetween, openingWordsOf, type StreamLine } from './stream-lines';

const TOOK = /\b(?:in|took|after) (\d+(?:\.\d+)?) ?(ms|s)\b/;
/** A request logs a little before its own clock starts. */
const LEEWAY_MS = 20;
/** Until a stream has been seen idle this often, any number of unseen requests may be running on it. */
const FEW_RESTS = 3;
/** A path or an id tells requests apart only if at most this share of them open with it. */
const RARE_SHARE = 0.05;
/** An open request has probably died once its whole stream has logged nothing for this long. */
export const LONG_SILENCE = 20 * SECOND;

/** The duration that a closing line states. */
const tookOf = oncePer((line: StreamLine): number | undefined => {
  const [, amount, unit] = TOOK.exec(openingWordsOf(line)) ?? [];
  return amount === undefined ? undefined : Number(amount) * (unit === 's' ? SECOND : 1);
});

const precisionOf = ({ entry }: StreamLine): number => entry.span / NANOS_PER_MS;

/** How long after a line the request of a closing line began. */
function lateness(closer: StreamLine, line: StreamLine): number {
  return msBetween(line.entry, closer.entry) - (tookOf(closer) ?? Number.POSITIVE_INFINITY) - precisionOf(line);
}

/**
 * A line belongs to the next closing line whose stated duration reaches back to it, so a request keeps its lines while
 * it runs others inside itself.
 */
export function requestsByClosers(lines: StreamLine[], closes: string | undefined): StreamLine[][] {
  const closerOf = (line: StreamLine, at: number): StreamLine | 'open' | undefined => {
    const [next, ...later] = lines.slice(at).filter(({ name }) => name === closes);
    if (!next) return 'open';
    return lateness(next, line) <= (tookOf(next) ?? 0) + LEEWAY_MS
      ? next
      : later.find((closer) => lateness(closer, line) <= 0);
  };
  const closers = lines.map(closerOf);
  return [...new Set(closers)].flatMap((closer) => (closer ? [lines.filter((_, at) => closers[at] === closer)] : []));
}

/** Whether the durations stated here point to a request that began, or will end, beyond these lines. */
export function reachesBeyond(lines: StreamLine[], at: number, closes: string | undefined): boolean {
  const [first, line, closer] = [lines[0], lines[at], lines.slice(at).find(({ name }) => name === closes)];
  if (!first || !line || !closer || tookOf(closer) === undefined) return false;
  return lateness(closer, first) <= 0 || lateness(closer, line) > LEEWAY_MS;
}

/** Its paths and ids. */
const namesIn = oncePer((line: StreamLine): string[] => [
  ...(openingWordsOf(line).match(/(?<=^|[\s"'=]|\/\/[^\s/]+)\/[^\s"'?,]+/g) ?? []),
  ...idsIn(line.entry).flatMap(({ text, form }) => (form === 'plain' ? [] : text)),
]);

interface Flight {
  /** Unset where it began before the first line that was read. */
  opener?: StreamLine;
  lines: StreamLine[];
  /** It may already have ended. */
  isInDoubt?: boolean;
  /** It has outlasted a long silence, so it has probably died. */
  isLost?: boolean;
}

/** For each line, the opening lines before it that have one of its paths or ids. What many requests have tells nothing. */
function openersNamed(lines: StreamLine[], opens: string | undefined): StreamLine[][] {
  const openers = lines.filter(({ name }) => name === opens);
  const openersWith = (name: string): StreamLine[] => openers.filter((opener) => namesIn(opener).includes(name));
  const telling = new Map([...new Set(openers.flatMap(namesIn))].map((name) => [name, openersWith(name)]));
  return lines.map((line, at) =>
    namesIn(line)
      .map((name) => telling.get(name) ?? [])
      .filter(({ length }) => line.name !== opens && length <= Math.max(1, RARE_SHARE * openers.length))
      .flat()
      .filter((opener) => lines.indexOf(opener) < at),
  );
}

/** The requests that began when a closing line says that its own did. */
function timedBy(closer: StreamLine, flights: Flight[]): Flight[] {
  const took = tookOf(closer);
  const errorOf = (opener: StreamLine): number =>
    Math.abs(msBetween(opener.entry, closer.entry) - (took ?? Number.NaN));
  return flights.filter(({ opener }) => opener && errorOf(opener) < precisionOf(closer));
}

/** A line belongs to the only request in flight, or to the one that its path, id or stated duration points to. */
export function requestsInFlight(lines: StreamLine[], { opens, closes }: Marks, isWhole: boolean): StreamLine[][] {
  let [depth, lowest] = [0, 0];
  for (const { name } of lines) {
    depth += Number(name === opens) - Number(name === closes);
    lowest = Math.min(lowest, depth);
  }
  const named = openersNamed(lines, opens);
  const lastNamed = new Map(named.map((openers, at) => [openers.at(-1), at]));
  const flights = Array.from({ length: -lowest }, (): Flight => ({ lines: [] }));
  let [running, rests] = [[...flights], 0];
  const [whileIdle, unproven] = [new Set<string>(), new Set<StreamLine>()];
  for (const [at, line] of lines.entries()) {
    for (const flight of running) flight.isLost ||= (line.pause ?? 0) >= LONG_SILENCE;
    const alive = running.filter(({ isLost }) => !isLost);
    if (line.name === opens) {
      rests += Number(alive.length === 0);
      running.push({ opener: line, lines: [line] });
      flights.push(...running.slice(-1));
      continue;
    }
    const byName = running.filter(({ opener }) => opener && named[at]?.includes(opener));
    // A request that a later line names does not end here.
    const mayEnd = (flight: Flight): boolean =>
      line.name !== closes || !flight.opener || (lastNamed.get(flight.opener) ?? 0) <= at;
    const pointedTo = byName.length > 0 || line.name !== closes ? byName : timedBy(line, running.filter(mayEnd));
    const [flight, ...rivals] = [pointedTo, alive.filter(mayEnd), alive].find(({ length }) => length > 0) ?? [];
    if (pointedTo.length === 0) unproven.add(line);
    if (!flight) whileIdle.add(linePatternOf(line.entry).text);
    else if (rivals.length === 0 && (byName.length > 0 || !flight.isInDoubt)) flight.lines.push(line);
    if (line.name !== closes) continue;
    for (const rival of rivals) rival.isInDoubt = true;
    running = running.filter((each) => each !== flight);
  }
  // What a stream also logs while idle is no sign of the request that happens to be running.
  const isSure = (line: StreamLine): boolean =>
    !unproven.has(line) || ((isWhole || rests >= FEW_RESTS) && !whileIdle.has(linePatternOf(line.entry).text));
  return flights.map((flight) => flight.lines.filter(isSure)).filter(({ length }) => length > 1);
}
