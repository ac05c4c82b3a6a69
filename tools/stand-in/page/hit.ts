import { timeZone } from './host';
import type { PageView } from './view';

export interface Hit {
  /** Absent on an ES|QL row, as is `_index`. */
  _id?: string;
  _index?: string;
  _type?: string;
  _routing?: string;
  _source?: object;
  fields?: Record<string, unknown[]>;
  sort?: (string | number)[];
}

const TIME_FORMAT = new Intl.DateTimeFormat('en-US', {
  timeZone,
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
  hourCycle: 'h23',
});

export const keyOf = (hit: Hit): string => `${hit._index}::${hit._id}::${hit._routing ?? ''}`;

export function formatTime(value: string | number): string {
  const time = new Date(value);
  return Number.isNaN(time.getTime()) ? String(value) : TIME_FORMAT.format(time).replace(/,(?= \d\d:)/, ' @');
}

/** The hit's fields by dotted name, as text. */
export function valuesOf(hit: Hit, view: PageView): Map<string, string> {
  const values = new Map<string, string>();
  const text = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  function collect(node: object, path: string): void {
    for (const [key, value] of Object.entries(node)) {
      if (value && typeof value === 'object' && !Array.isArray(value)) collect(value, `${path}${key}.`);
      else values.set(path + key, text(value));
    }
  }
  collect(hit._source ?? {}, '');
  for (const [name, list] of Object.entries(hit.fields ?? {})) {
    if (view.multiFields.has(name)) continue;
    values.set(name, name === view.timeField ? formatTime(list[0] as string) : list.map(text).join(', '));
  }
  return values;
}

/** A column's text. `_source` stands for the whole entry. */
export function cellText(values: Map<string, string>, column: string, view: PageView): string {
  const rest = [...values].filter(([name]) => name !== view.timeField);
  const text = column === '_source' ? rest.map(([name, value]) => `${name}: ${value}`).join('  ') : values.get(column);
  return shorten(text ?? '-');
}

/** Keeps a huge value from making the stand-in the slow part of a test. */
export const shorten = (text: string): string => (text.length > 1000 ? `${text.slice(0, 1000)}…` : text);
