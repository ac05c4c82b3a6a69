// Reads a time as it is pasted from an alert, a log line, Kibana or a hit's `sort`.
import { DAY, HOUR, type Instant, LAST_MS, MINUTE, SECOND } from '../../entries/time';
import { offsetText, zoneOffset } from '../text/format';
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
const CLOCK = /^(.*?)(?:^|[ t:@_])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap]m)\b)? ?([a-z+([-].*)?$/;
/** ISO 8601 with no punctuation. Read as an epoch, these digits would lie in the 1970s. */
const COMPACT =
  /^((?:19[7-9]|20\d)\d)(0[1-9]|1[0-2])([0-3]\d)(?:[t _-]?(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+)|(\d{3}))?)?(?![\d:]))?(?!\d)/;
/** As `date` prints it, with the year last. */
const YEAR_LAST = /^((?!.*\d{4} \d{1,2}:).*[a-z]{3}.*?) (\d{1,2}:\d\d.*) (\d{4})$/;
const LONGEST = 200;
/** A clock time this near to Discover's first hit is meant for that moment, even across midnight. */
const SAME_NIGHT = 3 * HOUR;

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

/** A zone's offset from UTC at an instant, in milliseconds. */
type Zone = { name: string; offsetAt: (ms: number) => number };

function isZoneName(name: string): boolean {
  try {
    return name.includes('/') && Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

/** Undefined for an abbreviation such as CST, which several zones use. */
function readZone(written: string): Zone | undefined {
  const text = written.replace(/^[([]([^)\]]*)(?:[)\]].*)?$/, '$1');
  const [found, sign, hours = 0, minutes = 0] =
    /^(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: [a-z]{3,5}| ?[([].*| \S+\/\S+)?$/.exec(text) ?? [];
  if (isZoneName(text) && found === undefined) return { name: 'its own zone', offsetAt: (ms) => zoneOffset(ms, text) };
  if (found === undefined || Number(hours) > 14 || Number(minutes) > 59) return undefined;
  return {
    name: 'its own zone',
    offsetAt: () => (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE),
  };
}

/** The instants at which a zone's clocks show this: two when they go back, none when they skip it. */
function inZone(wallMs: number, { offsetAt }: Zone): number[] {
  const offsets = new Set([wallMs - DAY, wallMs + DAY].map(offsetAt));
  return [...offsets].flatMap((offset) => (offsetAt(wallMs - offset) === offset ? wallMs - offset : []));
}

/** What a clock in UTC would show. Undefined where there is no such date or time. */
function wallMsOf([year, month, day]: Day, hour: number, minute: number, second: number): number | undefined {
  const wall = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  const isReal = wall.getUTCFullYear() === year && wall.getUTCMonth() === month - 1 && wall.getUTCDate() === day;
  return isReal && hour < 24 && minute < 60 && second < 60 ? wall.getTime() : undefined;
}

function readCalendar(text: string, timeZone: string | undefined, referenceMs: number): Parsed<PastedTime> | undefined {
  const [, date = text, hours = '0', minutes = '0', seconds = '0', fraction = '', half, written] =
    CLOCK.exec(text) ?? [];
  const zone = written
    ? readZone(written)
    : { name: 'Kibana’s time zone', offsetAt: (ms: number) => zoneOffset(ms, timeZone) };
  if (!zone)
    return {
      problem: `The zone “${written?.toUpperCase()}” is unknown or ambiguous. Give an offset such as +02:00, or a name such as Europe/Berlin.`,
    };
  const reference = new Date(referenceMs + zone.offsetAt(referenceMs));
  const day = date.includes(':')
    ? undefined
    : readDay(date, [reference.getUTCFullYear(), reference.getUTCMonth() + 1, reference.getUTCDate()]);
  if (!day || 'problem' in day) return day;
  const hour = half && Number(hours) <= 12 ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const wallMs = wallMsOf(day.value, hour, Number(minutes), Number(seconds));
  if (wallMs === undefined) return { problem: 'There is no such date or time. Write the year with four digits.' };
  const hasDate = /\d/.test(date);
  const acrossMidnight = [wallMs - DAY, wallMs + DAY].find((ms) => Math.abs(ms - reference.getTime()) <= SAME_NIGHT);
  const [ms, again] = inZone(hasDate ? wallMs : (acrossMidnight ?? wallMs), zone);
  if (ms === undefined)
    return { problem: `The clocks skipped that time in ${zone.name}. Give an offset, as in +02:00.` };
  const how = [
    zone.name,
    written && offsetText(zone.offsetAt(ms)),
    !hasDate && 'near Discover’s first hit or else today',
    again && 'the first of the two times that clocks showed it',
  ];
  return { value: { ...instantOf(ms, fraction), how: how.filter(Boolean).join(', ') } };
}

/** Puts the forms that differ only in their order or punctuation into the usual one. */
function inUsualForm(text: string): string {
  return text
    .replace(YEAR_LAST, '$1 $3 $2')
    .replace(COMPACT, (_, year, month, day, hour, minute, second = '00', fraction, millis = '0') =>
      hour ? `${year}-${month}-${day} ${hour}:${minute}:${second}.${fraction ?? millis}` : `${year}-${month}-${day}`,
    );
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
  const text = first ?? inUsualForm(quoted ?? plain.replace(/^["'“‘[(]+|["'”’\]),]+$/g, '').trim());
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
