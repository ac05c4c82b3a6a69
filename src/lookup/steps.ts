// How much of a side to ask for next, over what range, and with which fields.

import { type Direction, orderFieldsOf, signOf } from '../entries/entry';
import { valueIn } from '../entries/fields';
import { isReadFromRowFields } from '../entries/reading';
import { DAY, SECOND } from '../entries/time';
import { looksBusy, spanByTimes, spanFor } from '../neighbours/density';
import { SPARE_ENTRIES } from '../neighbours/millisecond';
import type { SideRequest } from '../neighbours/side';
import { fieldsChecked, narrows } from '../search/narrowing';
import type { Projection } from '../search/queries';
import { endingOf, passedOver, rowsLoaded } from './endings';
import { fieldsShown, limitOf } from './question';
import { centreOf, type LookupResult, loadedEntries } from './result';

/** Up to this many a side come whole, so that any field can be chosen with no new search. */
export const WHOLE_COUNT = 50;
/** A side of up to this many is read in one step. A longer one starts with a short step, which is soon on screen. */
const ONE_STEP = 500;
const FIRST_STEP = 200;
const STEP = 1000 - SPARE_ENTRIES;
const SPAN_MARGIN = 3;
/** Many hits share each further request, so for them a short range is always worth trying first. */
export const FIRST_SPAN_OF_MANY = 2 * SECOND;

/** `knownTimes` are those of other entries of the data view, which show how far a page of entries reaches. */
export function nextStep(result: LookupResult, direction: Direction, knownTimes: number[] = []): SideRequest {
  const { question, narrowing } = result;
  const { cursor } = result[direction];
  const [rows, skipped] = [rowsLoaded(result, direction), passedOver(result, direction)];
  const missing = question[direction] - rows;
  // Where entries are being passed over, pages grow, so that a long scan takes few requests.
  const wanted = Math.max(missing, skipped * 4, Number(endingOf(result, direction) === 'open'));
  const count = Math.min(wanted, missing > ONE_STEP && rows + skipped < FIRST_STEP ? FIRST_STEP : STEP);
  const centreMs = centreOf(result)?.ms ?? 0;
  // The rows so far show how dense the logs are, which saves trying a range that is too narrow.
  const spanMs = cursor ? Math.abs(cursor.ms - centreMs) : 0;
  const msPerRow = spanMs / Math.max(1, rows + skipped);
  const times = narrows(narrowing) ? [] : knownTimes;
  // The rows may be only a burst. Then the short range costs one more request, once, and never delays the first rows.
  const isBusy = spanMs > 0 && looksBusy(rows + skipped, spanMs);
  const [fromMs, sign] = [cursor?.ms ?? centreMs, signOf(direction)];
  const sureSpan = isBusy ? spanFor(count, msPerRow) : spanByTimes(count + SPARE_ENTRIES, times, fromMs, sign);
  return {
    count,
    likelySpan: Math.min(DAY, Math.ceil(SPAN_MARGIN * count * msPerRow)),
    sureSpan: question.oneOfMany ? Math.min(FIRST_SPAN_OF_MANY, sureSpan ?? DAY) : sureSpan,
    limit: limitOf(question, narrowing, direction, centreMs),
  };
}

/** The fields that a long step fetches. Undefined where entries must come whole. */
export function fieldsToFetch(result: LookupResult, steps: SideRequest[]): Projection | undefined {
  const { question, narrowing, anchor } = result;
  // An id or a word may stand in any field, and so may the parts of an unusual message.
  const needsWhole =
    question.onlyRelated || question.words || question.needsAllFields || (anchor && !isReadFromRowFields(anchor));
  if (needsWhole || steps.every(({ count }) => count <= WHOLE_COUNT)) return undefined;
  const seen = loadedEntries(result, 30);
  const stored = [...fieldsShown(question, narrowing), ...orderFieldsOf(seen)];
  const chosen = new Set([question.field, ...question.columns, ...fieldsChecked(narrowing)]);
  // Asking for a field as computed too doubles its cost, so that is done only where `_source` may lack it.
  const mayBeComputed = (name: string): boolean =>
    seen.some(({ computed }) => Object.hasOwn(computed, name)) ||
    (chosen.has(name) && seen.every(({ source }) => valueIn(source, name) === undefined));
  return { stored, computed: anchor ? stored.filter(mayBeComputed) : stored };
}
