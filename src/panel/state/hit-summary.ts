// One line of the Every hit table: what it shows, and how such lines are sorted.

import type { Entry, EntryRef } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { readingOf } from '../../entries/reading';
import { rootCauseOf } from '../../entries/root-cause';
import type { Verdict } from '../../evidence/value';
import type { RankedValue } from '../../lookup/values';
import type { Failure } from '../../search/search';
import { hiddenCauseOf } from '../rows/row-text';
import { descriptionOf, type RequestDescription } from './description';
import type { Row, Table } from './table';

export interface HitSummary {
  hit: EntryRef;
  table?: Table;
  failure?: Failure;
  incomplete?: string;
}

export type HitColumn = 'time' | 'message' | 'value' | 'evidence' | 'duration';

const VERDICTS: (Verdict | undefined)[] = ['own', 'linked', 'likely', 'nearest', undefined];

export function isSettled({ table, failure }: HitSummary): boolean {
  return table !== undefined || failure !== undefined;
}

export function bestValue({ table }: HitSummary): RankedValue | undefined {
  return table?.values[0];
}

export function requestOfHit({ table }: HitSummary): RequestDescription | undefined {
  return table && descriptionOf(table).request;
}

export function causeOfHit({ table }: HitSummary): string | undefined {
  const anchor = table?.result.anchor;
  return table?.request.rootCause ?? (anchor && rootCauseOf(anchor));
}

/** The root cause, where the hit's own first words do not give it. It may stand in later entries of a stack trace. */
export function hiddenCauseOfHit(line: HitSummary): string | undefined {
  const anchor = line.table?.result.anchor;
  return anchor && rootCauseOf(anchor) ? hiddenCauseOf(anchor) : causeOfHit(line);
}

export function rowBefore({ table }: HitSummary): Row | undefined {
  return table?.rows[table.centreAt + 1];
}

/** With no field chosen, a hit stands beside its request's opening line. Where no hit has a request, the line before it is all there is. */
export function lineBeside(line: HitSummary, hasRequests: boolean): Entry | undefined {
  return hasRequests ? requestOfHit(line)?.first : rowBefore(line)?.entry;
}

function sortKeys(column: HitColumn, line: HitSummary, hasRequests: boolean): [number, string] {
  const [anchor, best] = [line.table?.result.anchor, bestValue(line)];
  if (column === 'time') return [anchor?.ms ?? line.hit.ms ?? 0, String(anchor?.nanos ?? 0)];
  if (column === 'message') return [0, causeOfHit(line) ?? (anchor ? readingOf(anchor).message : '')];
  if (column === 'duration') return [requestOfHit(line)?.nanos ?? -1, ''];
  if (column === 'evidence')
    return [VERDICTS.indexOf(best?.verdict), String(Math.abs((best ?? rowBefore(line))?.distance ?? 0))];
  const beside = lineBeside(line, hasRequests);
  return best ? [0, textOf(best.value)] : [1, beside ? readingOf(beside).message : ''];
}

export function compareHits(column: HitColumn, a: HitSummary, b: HitSummary, hasRequests: boolean): number {
  const [[rankA, textA], [rankB, textB]] = [sortKeys(column, a, hasRequests), sortKeys(column, b, hasRequests)];
  return rankA - rankB || textA.localeCompare(textB, 'en', { numeric: true });
}
