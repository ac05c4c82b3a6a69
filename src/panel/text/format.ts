import { DAY, HOUR, type Instant, type LoggedTime, MINUTE, NANOS_PER_MS, SECOND } from '../../entries/time';

/** `toLocaleString` builds a formatter on every call, which shows when rows are drawn. */
export const grouped = new Intl.NumberFormat('en').format;

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function entries(count: number): string {
  return counted(count, 'entry', 'entries');
}

const UNITS: [name: string, nanos: number][] = [
  ['d', DAY * NANOS_PER_MS],
  ['h', HOUR * NANOS_PER_MS],
  ['min', MINUTE * NANOS_PER_MS],
  ['s', SECOND * NANOS_PER_MS],
  ['ms', NANOS_PER_MS],
  ['µs', 1000],
];

export function duration(nanos: number): string {
  const size = Math.abs(nanos);
  const [name, unit] = UNITS.find(([, length]) => size >= length) ?? [size === 0 ? 's' : 'ns', 1];
  const amount = size / unit;
  return `${grouped(Number(amount.toFixed(amount < 100 ? 1 : 0)))} ${name}`;
}

export function reachText(ms: number): string {
  return ms === DAY ? '24 hours' : duration(ms * NANOS_PER_MS);
}

export function signedDuration(nanos: number): string {
  return `${nanos === 0 ? '' : nanos < 0 ? '−' : '+'}${duration(nanos)}`;
}

const offsetFormats = new Map<string | undefined, Intl.DateTimeFormat>();

function offsetFormat(timeZone: string | undefined): Intl.DateTimeFormat {
  let format = offsetFormats.get(timeZone);
  try {
    format ??= new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    // Kibana knows some zones that the browser does not. The offset is always shown, so UTC misleads no one.
    format = offsetFormat('UTC');
  }
  offsetFormats.set(timeZone, format);
  return format;
}

let lastOffset = { minute: Number.NaN, timeZone: undefined as string | undefined, offset: 0 };

/** How far a zone is ahead of UTC at an instant, in milliseconds. */
export function zoneOffset(ms: number, timeZone: string | undefined): number {
  // Neighbours mostly share a minute, and clocks change only between minutes.
  const minute = Math.floor(ms / MINUTE);
  if (lastOffset.minute !== minute || lastOffset.timeZone !== timeZone) {
    const [, sign, hours = 0, minutes = 0] = /GMT([+\-−])(\d\d):(\d\d)/.exec(offsetFormat(timeZone).format(ms)) ?? [];
    lastOffset = {
      minute,
      timeZone,
      offset: (sign === '+' ? 1 : -1) * (Number(hours) * HOUR + Number(minutes) * MINUTE) + 0,
    };
  }
  return lastOffset.offset;
}

export function offsetText(offset: number): string {
  return `${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}

/** `2024-03-05` and `10:00:00.042`, as a clock in the zone shows them. */
export function wallClock(ms: number, timeZone: string | undefined): { date: string; clock: string; zone: string } {
  const offset = zoneOffset(ms, timeZone);
  const [date = '', clock = ''] = new Date(ms + offset).toISOString().slice(0, -1).split('T');
  return { date, clock, zone: offset === 0 ? 'UTC' : `UTC${offsetText(offset)}` };
}

/** The digits past the millisecond that were logged. */
function extraDigits({ nanos, span }: Instant & Partial<LoggedTime>): string {
  const digits = String(nanos).padStart(6, '0');
  return span === undefined
    ? digits.replace(/0+$/, '')
    : digits.slice(0, Math.max(0, 6 - Math.round(Math.log10(span))));
}

export function fullTime(time: Instant, timeZone: string | undefined): string {
  const { date, clock, zone } = wallClock(time.ms, timeZone);
  return `${date} ${clock}${extraDigits(time)} ${zone}`;
}

export function isoTime(time: Instant): string {
  return `${new Date(time.ms).toISOString().slice(0, -1)}${extraDigits(time)}Z`;
}
