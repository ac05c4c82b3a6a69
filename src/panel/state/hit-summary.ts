// One line of the Every hit table, and how such lines are sorted.

import type { Entry, EntryRef } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { oncePer } from '../../entries/memo';
import { templateOf } from '../../entries/message-pattern';
import { readingOf } from '../../entries/reading';
import { NOTHING_RELATED, type Related } from '../../evidence/related';
import type { Verdict } from '../../evidence/value';
import type { RankedValue } from '../../lookup/values';
import type { Failure } from '../../search/search';
import type { Row, Table } from './table';

export interface HitSummary {
  hit: EntryRef;
  table?: Table;
  failure?: Failure;
  incomplete?: string;
}

export type HitColumn = 'time' | 'message' | 'value' | 'evidence';

const VERDICTS: (Verdict | undefined)[] = ['own', 'linked', 'likely', 'nearest', undefined];

export function isSettled({ table, failure }: HitSummary): boolean {
  return table !== undefined || failure !== undefined;
}

export function bestValue({ table }: HitSummary): RankedValue | undefined {
  return table?.values[0];
}

export function requestOfHit({ table }: HitSummary): Related {
  return table?.request ?? NOTHING_RELATED;
}

/** With no field chosen, a hit is shown with its request's opening line, or else with the row just before it. */
export function lineBeside(line: HitSummary): Entry | undefined {
  return requestOfHit(line).ends?.first ?? rowBefore(line)?.entry;
}

/** What a hit is counted by: its best value, or with no field chosen, how its request opens. */
export const groupOf = oncePer((line: HitSummary): string | undefined => {
  const opening = line.table?.question.field ? undefined : requestOfHit(line).ends?.first;
  return opening ? templateOf(opening) : bestValue(line)?.valueId;
});

export function rowBefore({ table }: HitSummary): Row | undefined {
  return table?.rows[table.centreAt + 1];
}

function sortKeys(column: HitColumn, line: HitSummary): [number, string] {
  const [anchor, best, before] = [line.table?.result.anchor, bestValue(line), rowBefore(line)];
  if (column === 'time') return [anchor?.ms ?? line.hit.ms ?? 0, String(anchor?.nanos ?? 0)];
  if (column === 'message') return [0, anchor ? readingOf(anchor).message : ''];
  if (column === 'evidence')
    return [VERDICTS.indexOf(best?.verdict), String(Math.abs((best ?? before)?.distance ?? 0))];
  const beside = lineBeside(line);
  return best ? [0, textOf(best.value)] : [1, beside ? readingOf(beside).message : ''];
}

export function compareHits(column: HitColumn, a: HitSummary, b: HitSummary): number {
  const [[rankA, textA], [rankB, textB]] = [sortKeys(column, a), sortKeys(column, b)];
  return rankA - rankB || textA.localeCompare(textB, 'en', { numeric: true });
}
