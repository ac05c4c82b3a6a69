// An unparsed line as a person reads it: its own words, and what its prefix says about them.

import { splitLine } from './prefix';
import type { Part, PartKind } from './prefix-parts';
import { DAY, MINUTE, SECOND } from './time';

export const PREFIX_FIELDS = ['thread', 'pid', 'connection', 'logger'] as const;
export type PrefixField = (typeof PREFIX_FIELDS)[number];

export type Prefix = Partial<Record<PrefixField | 'time' | 'level', string>>;

const said = ({ value, text }: Part): string => value ?? text;

export function readLine(text: string): { words: string; prefix: Prefix } {
  const parts = splitLine(text);
  const ofKind = (wanted: PartKind): Part[] => parts.filter(({ kind }) => kind === wanted);
  const prefix: Prefix = {};
  // Where a shipper has wrapped a program's line, the inner prefix is the program's own.
  for (const kind of ['time', 'level', ...PREFIX_FIELDS] as const) {
    const part = ofKind(kind).at(kind === 'pid' ? 0 : -1);
    if (part) prefix[kind] = said(part);
  }
  const [own, others] = [true, false].map((isOwn) =>
    ofKind('message').filter(({ value }) => (value !== undefined) === isOwn),
  );
  const lead = own?.map((part) => `${said(part).trimEnd()} `).join('') ?? '';
  return { words: parts.length > 1 ? (lead + others?.map(said).join('')).trimEnd() : text, prefix };
}

/** Whether a clock in some zone shows this instant. Every zone is a multiple of 15 minutes from UTC. */
export function clockFits(minutes: number, seconds: number, ms: number): boolean {
  const apart = Math.abs((ms % (15 * MINUTE)) - (minutes % 15) * MINUTE - seconds * SECOND);
  return Math.min(apart, 15 * MINUTE - apart) < 2 * SECOND;
}

/** Whether a time as written could be this instant. With no zone written, any zone will do. */
export function couldBeAt(written: string, ms: number): boolean {
  const iso = /^(\d{4})[-/](\d\d)[-/](\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,]\d+)? ?(Z|UTC|[+-]\d\d:?\d\d)?/.exec(written);
  const [, year, month, day, clock, zone] = iso ?? [];
  const parsed = Date.parse(`${year}-${month}-${day}T${clock}${zone?.replace('UTC', 'Z') ?? 'Z'}`);
  if (Math.abs(parsed - ms) > (zone ? 2 * SECOND : DAY)) return false;
  const [, minutes, seconds] = /\d:(\d\d):(\d\d)(?!:\d\d\b)/.exec(written) ?? [];
  if (!minutes) return Math.abs(Number(written) * SECOND - ms) < 2 * SECOND;
  return clockFits(Number(minutes), Number(seconds), ms);
}
