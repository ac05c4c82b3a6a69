// The choices that Copy link carries. Anyone can write such a link, so all that is read from one is checked.
import * as v from 'valibot';
import { MAX_FIELD_LENGTH } from '../../entries/chosen-field';
import { DAY } from '../../entries/time';
import type { Display } from '../host';
import type { Parsed } from '../input/amounts';
import type { Choices } from './choices';

/** A link opens with no click, so it must not ask much of the cluster. */
const MOST_A_SIDE = 500;
const MOST_NAMES = 20;

const NAME = v.pipe(v.string(), v.maxLength(MAX_FIELD_LENGTH));
const NAMES = v.pipe(v.array(NAME), v.maxLength(MOST_NAMES));
const COUNT = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_A_SIDE));
const FLAG = v.optional(v.boolean(), false);

const SHARED = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    field: v.optional(NAME, ''),
    older: COUNT,
    newer: COUNT,
    scope: v.optional(NAMES, []),
    columns: v.optional(NAMES, []),
    withinMs: v.optional(v.pipe(v.number(), v.gtValue(0), v.maxValue(3650 * DAY))),
    tiebreak: v.optional(NAME, ''),
    messageField: v.optional(NAME, ''),
    onlyWithField: FLAG,
    onlyRelated: FLAG,
    oldestFirst: FLAG,
    wrapsLines: FLAG,
    showsStored: FLAG,
    foldsRepeats: FLAG,
  }),
);

/** Hidden entries, picked keys and Find's words are left out: they are log text. */
export function writeShared(choices: Choices, display: Display): string {
  const { field, counts, scope, columns, withinMs, tiebreak, messageField, onlyWithField, onlyRelated } = choices;
  const [older, newer] = [counts.older, counts.newer].map((count) => Math.min(MOST_A_SIDE, count));
  const lists = { scope: scope.slice(0, MOST_NAMES), columns: columns.slice(0, MOST_NAMES) };
  const all = {
    field,
    older,
    newer,
    ...lists,
    withinMs,
    tiebreak,
    messageField,
    onlyWithField,
    onlyRelated,
    foldsRepeats: choices.foldsRepeats,
    ...display,
  };
  const isDefault = (value: unknown): boolean =>
    value === '' || value === false || (Array.isArray(value) && value.length === 0);
  return JSON.stringify(Object.fromEntries(Object.entries(all).filter(([, value]) => !isDefault(value))));
}

export function readShared(text: string): Parsed<{ choices: Partial<Choices>; display: Display }> {
  const { success, output, issues } = v.safeParse(SHARED, text);
  if (!success) {
    const name = v.getDotPath(issues[0]);
    return {
      problem: `This link’s choices were not used: ${name ? `its “${name}” is not valid` : 'they are cut short or damaged'}.`,
    };
  }
  const { older, newer, oldestFirst, wrapsLines, showsStored, ...choices } = output;
  return {
    value: { choices: { ...choices, counts: { older, newer } }, display: { oldestFirst, wrapsLines, showsStored } },
  };
}
