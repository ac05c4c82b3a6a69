// Reads a time as it is pasted from an alert, a log line, Kibana or a hit's `sort`.
import { DAY, HOUR, type Instant, LAST_MS, MINUTE, SECOND } from '../../entries/time';
import { offsetText, wallClock, zoneOffset } from '../text/format';
import type { Parsed } from './amounts';

export interface PastedTime extends Instant {
  /** What was assumed in reading it. */
  how: string;
}

const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const EPOCH_UNITS: [name: string, mostDigits: number, digitsAfterSecond: number][] = [
  ['seconds', 10, 0],
  ['milliseconds', 13, 3],
  ['microseconds', 16, 6],
  ['nanoseconds', 19, 9],
];
const CLOCK = /^(.*?)(?:^|[ t:@_])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?([a-z+-].*)?$/;
const LONGEST = 200;

type Day = [year: number, month: number, day: number];

function instantOf(wholeSecondMs: number, fraction: string): Instant {
  const digits = fraction.padEnd(9, '0');
  return { ms: wholeSecondMs + Number(digits.slice(0, 3)), nanos: Number(digits.slice(3, 9)) };
}

function readEpoch(whole: string, decimals: string): Parsed<PastedTime> {
  const unit = EPOCH_UNITS.find(([, mostDigits]) => whole.length <= mostDigits);
  if (!unit || whole.length < 9)
    return { problem: `${whole} has too ${unit ? 'few' : 'many'} digits for an epoch time.` };
  const cut = whole.length - unit[2];
  return {
    value: { ...instantOf(Number(whole.slice(0, cut)) * SECOND, whole.slice(cut) + decimals), how: `epoch ${unit[0]}` },
  };
}

function readDay(text: string, today: Day): Parsed<Day> | undefined {
  const words =
    text.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)|\bat\b/g, '').match(/[a-z]+|\d+/g) ??
    [];
  const names = words.filter((word) => /[a-z]/.test(word));
  const numbers = words.filter((word) => /\d/.test(word)).map(Number);
  const [a = 0, b = 0, c = 0] = numbers;
  if (words.length === 0) return { value: today };
  if (names.length === 1) {
    const month = MONTHS.findIndex((name) => names[0] && names[0].length >= 3 && name.startsWith(names[0])) + 1;
    if (month === 0 || numbers.length === 0 || numbers.length > 2) return undefined;
    return { value: a > 31 ? [a, month, b] : [numbers.length === 2 ? b : today[0], month, a] };
  }
  if (names.length > 0 || numbers.length !== 3) return undefined;
  if (a > 31) return { value: [a, b, c] };
  if (a > 12 || b > 12 || a === b) return { value: a > 12 ? [c, b, a] : [c, a, b] };
  const named = (month: number, day: number): string =>
    new Date(Date.UTC(2000, month - 1, day)).toLocaleDateString('en', {
      month: 'long',
      day: 'numeric',
      timeZone: 'UTC',
    });
  return {
    problem: `That date is ambiguous: it could be ${named(a, b)} or ${named(b, a)}. Write it year first, as in 2024-03-05.`,
  };
}

/** An offset in milliseconds, or undefined for a name that does not fix one. */
function readOffset(text: string): number | undefined {
  const [found, sign, hours = 0, minutes = 0] =
    /^(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: (?:[a-z]{3,5}|\(.*\)))?$/.exec(text) ?? [];
  if (found === undefined || Number(hours) > 14 || Number(minutes) > 59) return undefined;
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/** The instants at which a zone's clocks show this: two when they go back, none when they skip it. */
function inZone(wallMs: number, timeZone: string | undefined): number[] {
  const offsets = new Set([wallMs - DAY, wallMs + DAY].map((near) => zoneOffset(near, timeZone)));
  return [...offsets].flatMap((offset) => (zoneOffset(wallMs - offset, timeZone) === offset ? wallMs - offset : []));
}

function readCalendar(text: string, timeZone: string | undefined, referenceMs: number): Parsed<PastedTime> | undefined {
  const [, date = text, hours = '0', minutes = '0', seconds = '0', fraction = '', half, zone] = CLOCK.exec(text) ?? [];
  const [year = 0, month = 0, dayOfMonth = 0] = wallClock(referenceMs, timeZone).date.split('-').map(Number);
  const day = date.includes(':') ? undefined : readDay(date, [year, month, dayOfMonth]);
  if (!day || 'problem' in day) return day;
  const hour = half && Number(hours) <= 12 ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const parts = [...day.value, hour, Number(minutes), Number(seconds)] as const;
  const wall = new Date(Date.UTC(parts[0], parts[1] - 1, parts[2], parts[3], parts[4], parts[5]));
  const back = [
    wall.getUTCFullYear(),
    wall.getUTCMonth() + 1,
    wall.getUTCDate(),
    wall.getUTCHours(),
    wall.getUTCMinutes(),
    wall.getUTCSeconds(),
  ];
  if (back.join() !== parts.join())
    return { problem: 'There is no such date or time. Write the year with four digits.' };
  const assumed = /\d/.test(date) ? '' : ', on the day of Discover’s first hit or else today';
  if (zone) {
    const offset = readOffset(zone);
    if (offset === undefined)
      return { problem: `The zone “${zone.toUpperCase()}” is unknown or ambiguous. Give an offset, as in +02:00.` };
    return {
      value: { ...instantOf(wall.getTime() - offset, fraction), how: `its own zone, ${offsetText(offset)}${assumed}` },
    };
  }
  const [ms, again] = inZone(wall.getTime(), timeZone);
  if (ms === undefined)
    return { problem: 'The clocks skipped that time in Kibana’s time zone. Give an offset, as in +02:00.' };
  return {
    value: {
      ...instantOf(ms, fraction),
      how: `Kibana’s time zone${assumed}${again ? ', the first of the two times that clocks showed it' : ''}`,
    },
  };
}

/** A time with no date is taken to be on the day of `referenceMs`. */
export function readTime(typed: string, timeZone: string | undefined, referenceMs: number): Parsed<PastedTime> {
  const plain = typed
    .slice(0, LONGEST)
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('−', '-')
    .replace(/\s+/g, ' ')
    .trim();
  const [, quoted, first] = /^(?:"sort" ?: ?)?\[ ?(?:"([^"]*)"|(\d+) ?[,\]])/.exec(plain) ?? [];
  const text = quoted ?? first ?? plain.replace(/^["'“‘[(]+|["'”’\],]+$/g, '').trim();
  if (!/\d/.test(text)) return { problem: 'Paste a time, such as 2024-03-05 10:00:00.042 or 1709632800042.' };
  const [, whole, decimals = ''] = /^(\d+|\d{1,3}(?:,\d{3})+)(?:\.(\d+))?$/.exec(text) ?? [];
  const reading = whole ? readEpoch(whole.replaceAll(',', ''), decimals) : readCalendar(text, timeZone, referenceMs);
  if (!reading)
    return {
      problem: `“${typed.trim().slice(0, LONGEST)}” is not a time that Vicinity can read. Try 2024-03-05 10:00:00.042.`,
    };
  const isOutOfRange = 'value' in reading && (reading.value.ms < 0 || reading.value.ms > LAST_MS);
  return isOutOfRange ? { problem: 'That time is not between the years 1970 and 2262.' } : reading;
}
