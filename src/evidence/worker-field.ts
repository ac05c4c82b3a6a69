// Finds a field that names a worker, where no name says so: `lane: "w3"` on each line of one job after another.

import { type CorrelationId, fieldAsId, formOf } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { leavesOf } from '../entries/fields';
import { LEVEL_FIELDS } from '../entries/level';
import { linePatternOf } from '../entries/line-pattern';
import { ROLES } from '../entries/roles';
import { namesMeasure, namesPlace } from './hints';

const KNOWN_FIELDS = new Set<string>([...Object.values(ROLES).flat(), ...LEVEL_FIELDS]);

/** The fields that hold one short word or number, and have no known meaning. */
export function unknownFieldsOf(entry: Entry): CorrelationId[] {
  return [...leavesOf(entry)].flatMap(([field, value]) => {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    const isKnown = KNOWN_FIELDS.has(field) || namesMeasure(field) || namesPlace(field);
    const isShort = /^[\w#-]{1,30}$/.test(text) && formOf(text) !== 'random';
    return isShort && !isKnown ? { ...fieldAsId(field, text), form: 'plain' as const } : [];
  });
}

/**
 * Groups the lines by each unknown field. A worker's name gives groups that all log the same few kinds of line, while a
 * field such as a status gives one kind a group. Of the fields that pass, the one with the most groups is taken.
 */
export function workerIdOf(entry: Entry, lines: Entry[]): CorrelationId | undefined {
  const groupsBy = ({ field, text }: CorrelationId): number => {
    const steps = new Map<string, Set<string>>();
    for (const line of lines) {
      const value = leavesOf(line).get(field);
      if (value !== undefined)
        steps.set(String(value), new Set(steps.get(String(value))).add(linePatternOf(line).start));
    }
    const own = [...(steps.get(text) ?? [])];
    const alike = [...steps.values()].filter((other) => own.filter((step) => other.has(step)).length > 1);
    return 2 * alike.length > steps.size ? alike.length : 0;
  };
  const ranked = unknownFieldsOf(entry).map((id) => ({ id, groups: groupsBy(id) }));
  return ranked.filter(({ groups }) => groups > 1).sort((a, b) => b.groups - a.groups)[0]?.id;
}
