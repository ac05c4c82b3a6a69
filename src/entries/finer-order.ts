// What else an entry says about its place within its millisecond, which the engine does not sort by.

import { leavesIn, textOf, valueIn } from './fields';
import { type Json, type JsonObject, longDigits, numberOf } from './json';
import { type LoggedTime, NANOS_PER_MS, refineTime, SECOND } from './time';

/** ECS's number for ordering events whose times are equal. */
export const SEQUENCE_FIELD = 'event.sequence';

const PRECISE_TIME = /^(?:[\w ./:-]{0,24}\d\d:\d\d:(\d\d)[.,]\d{4,9}[ \w+:-]{0,12}|\d{10}\.?\d{4,9})$/;

/** Another field with the same instant and more digits, such as the `time` that a container runtime wrote. */
export function finerTimeIn(source: JsonObject, own: LoggedTime): (LoggedTime & { orderField: string }) | undefined {
  if (own.span !== NANOS_PER_MS) return undefined;
  for (const [orderField, value] of leavesIn(source)) {
    const [found, seconds] = (!Array.isArray(value) && PRECISE_TIME.exec(textOf(value))) || [];
    // Zones differ by whole minutes, so the seconds are the same in all of them.
    if (!found || (seconds !== undefined && Number(seconds) !== Math.floor(own.ms / SECOND) % 60)) continue;
    const time = refineTime(own.ms, value);
    if (time.span < NANOS_PER_MS) return { ...time, orderField };
  }
  return undefined;
}

export function sequenceIn(source: JsonObject): { tiebreak: Json; orderField: string } | undefined {
  const stored = valueIn(source, SEQUENCE_FIELD);
  const tiebreak = typeof stored === 'string' && /^\d{1,15}$/.test(stored) ? Number(stored) : stored;
  const isNumber = numberOf(tiebreak) !== undefined || longDigits(tiebreak) !== undefined;
  return isNumber && tiebreak !== undefined ? { tiebreak, orderField: SEQUENCE_FIELD } : undefined;
}
