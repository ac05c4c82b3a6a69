// What time alone says, where no id does.
import { linePatternOf } from '../entries/line-pattern';
import { compareEntries } from '../neighbours/order';
import { type EntryWithField, firstOfEachValue } from './with-field';

/** A value within this many times the nearest one's distance is about as near. */
const ABOUT_AS_NEAR = 3;
const ENOUGH_VALUES = 10;
const HALF = 0.5;
const NEARLY_ALL = 0.95;

function byValue(withField: EntryWithField[]): EntryWithField[][] {
  const inOrder = withField.toSorted((a, b) => compareEntries(a.entry, b.entry));
  return firstOfEachValue(withField).map(({ valueId }) => inOrder.filter((found) => found.valueId === valueId));
}

/** Whether one pattern starts (or ends) most values' runs of lines, and hardly ever stands elsewhere in a run. */
function hasEndLine(runs: string[][], end: 0 | -1): boolean {
  const ends = runs.map((run) => run.at(end));
  return [...new Set(ends)].some((line) => {
    const count = ends.filter((other) => other === line).length;
    return count >= HALF * runs.length && count >= NEARLY_ALL * runs.flat().filter((other) => other === line).length;
  });
}

/**
 * The values that were logged both before and after the centre. That means that their request was running only in a log whose values
 * open with one pattern and close with another, so elsewhere there are none.
 */
export function valuesAround(withField: EntryWithField[]): Set<string> {
  const runs = byValue(withField).filter(({ length }) => length > 1);
  const lines = runs.map((run) => run.map(({ entry }) => linePatternOf(entry).text));
  const doBracket = runs.length >= ENOUGH_VALUES && hasEndLine(lines, 0) && hasEndLine(lines, -1);
  return new Set(
    doBracket
      ? runs.flatMap(([first, ...rest]) => (first && first.side !== rest.at(-1)?.side ? first.valueId : []))
      : [],
  );
}

/** How many values are about as near as the first, itself included. */
export function aboutAsNear(values: EntryWithField[]): number {
  const reach = ABOUT_AS_NEAR * Math.abs(values[0]?.distance ?? 0);
  return values.filter(({ distance }) => Math.abs(distance) <= reach).length;
}
