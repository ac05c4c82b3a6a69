// How a lookup goes on from what is already known: after a changed choice, and in a worker that has none of the rows.

import { chosenValue, isPresent } from '../entries/chosen-field';
import { bothSides, distinctEntries, type Entry, sortPositionOf } from '../entries/entry';
import { HOUR } from '../entries/time';
import { NOTHING_RELATED } from '../evidence/related';
import { matchesNarrowing, type Narrowing } from '../search/narrowing';
import { passedOver, rowsLoaded } from './endings';
import { fieldsShown, type Question } from './question';
import { distinctIn, isFolding } from './repeats';
import { centreOf, emptyResult, hasFailed, keeping, type LoadedSide, type LookupResult } from './result';

const SEEN_KEPT = 10;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** All of a question that its evidence depends on. The window's size and the checkboxes play no part. */
function evidenceInputs({ field, scope, ids, further, oneOfMany = false }: Question): unknown {
  return [field, scope, ids, further.value ?? 0, oneOfMany];
}

function upToFirstPartial(side: LoadedSide): LoadedSide {
  const firstPartial = side.entries.findIndex(({ whole }) => !whole);
  if (firstPartial < 0) return side;
  const entries = side.entries.slice(0, firstPartial);
  const last = entries.at(-1);
  return {
    ...side,
    entries,
    next: 'more',
    readTo: undefined,
    cursor: last && sortPositionOf(last),
    skipped: 0,
    endsInSkipped: false,
  };
}

function withoutHiddenLines(side: LoadedSide, { hidden }: Narrowing): LoadedSide {
  return { ...keeping(side, (entry) => matchesNarrowing(entry, { same: [], hidden })), failure: undefined };
}

/** Entries may have been logged since the newest end was reached. */
function reopened(newer: LoadedSide): LoadedSide {
  const isLongPast = newer.next === 'limit' && (newer.limit ?? 0) < Date.now() - HOUR;
  return isLongPast ? newer : { ...newer, next: 'more' };
}

/** What of an earlier result still answers another question about the same centre. What failed is left to be read again. */
export function carriedOver(earlier: LookupResult, asked: Question): LookupResult {
  const question = { ...asked, centre: earlier.question.centre };
  const { hasMore, streams } = earlier.evidence?.related ?? NOTHING_RELATED;
  // A long request on a thread is read to its end only when it is to be shown whole.
  const isCutShort = hasMore && streams.length > 0 && question.onlyRelated && !earlier.question.onlyRelated;
  const keepsEvidence =
    isSame(evidenceInputs(earlier.question), evidenceInputs(question)) && !hasFailed(earlier.evidence) && !isCutShort;
  const fresh = {
    ...emptyResult(question, earlier.anchor, keepsEvidence ? earlier.evidence : undefined),
    mappingFailure: keepsEvidence ? earlier.mappingFailure : undefined,
  };
  const [before, now] = [earlier.narrowing, fresh.narrowing];
  const isSound = earlier.timeline && 'gaps' in earlier.timeline && earlier.timeline.gaps.length === 0;
  const timeline = isSound && isSame(before.same, now.same) ? earlier.timeline : undefined;
  const withField = (entries: Entry[] = []): Entry[] =>
    entries
      .filter(
        (entry) =>
          isPresent(chosenValue(entry, question.field)) && matchesNarrowing(entry, { same: now.same, hidden: [] }),
      )
      .slice(0, SEEN_KEPT);
  // Hiding one more line takes rows away, and brings none in between.
  const keepsRows =
    isSame({ ...before, hidden: 0 }, { ...now, hidden: 0 }) && before.hidden.every((line) => now.hidden.includes(line));
  if (!keepsRows) {
    const seen = [earlier.older.entries, earlier.newer.entries, earlier.seenWithField].flatMap(withField);
    return { ...fresh, timeline, seenWithField: distinctEntries(seen) };
  }
  const fetched = fieldsShown(earlier.question, before);
  const hasFields = !question.needsAllFields && fieldsShown(question, now).every((field) => fetched.includes(field));
  const { older, newer } = bothSides((side) =>
    withoutHiddenLines(hasFields ? earlier[side] : upToFirstPartial(earlier[side]), now),
  );
  const seenWithField = withField(earlier.seenWithField);
  return { ...fresh, older, newer: reopened(newer), timeline, seenWithField, mappingFailure: earlier.mappingFailure };
}

/**
 * A result cut down to what the worker needs to go on from it: each side's cursor, its count of rows, and the few entries
 * that the next ones could repeat. The first with the chosen field shows that `_source` holds that field.
 */
export function cursorsOf(result: LookupResult): LookupResult {
  const { question } = result;
  const sides = bothSides((direction): LoadedSide => {
    const { entries, cursor } = result[direction];
    const lastRow = distinctIn(result)[direction].at(-1);
    const firstWithField = entries.find((entry) => isPresent(chosenValue(entry, question.field)));
    const instants = isFolding(question) ? [centreOf(result)?.ms, cursor?.ms] : [];
    const isNeeded = (entry: Entry): boolean =>
      entry === lastRow || entry === firstWithField || instants.includes(entry.ms);
    return { ...result[direction], entries: entries.filter(isNeeded) };
  });
  const cut = { ...result, ...sides };
  const counted = bothSides((direction) => ({
    ...cut[direction],
    omittedRows: rowsLoaded(result, direction) - rowsLoaded(cut, direction),
    skipped: cut[direction].skipped + passedOver(result, direction) - passedOver(cut, direction),
  }));
  return { ...result, ...counted };
}
