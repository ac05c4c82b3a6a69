// All that is said about a table besides its rows. The screen draws it and every export writes it, so they cannot differ.
import { hasId } from '../../entries/correlation-ids';
import { DIRECTIONS, type Entry, entryKey, keysOf } from '../../entries/entry';
import { oncePer } from '../../entries/memo';
import { outlineOf, type RequestOutline } from '../../evidence/related';
import { isFiltered } from '../../lookup/question';
import { hasFailed } from '../../lookup/result';
import type { RankedValue } from '../../lookup/values';
import { sortOutward } from '../../neighbours/order';
import { filterTexts } from '../text/filters';
import { entries, grouped, reachText } from '../text/format';
import { joinsText, lineText, noRequestText, sizeText } from '../text/request';
import { verdictText } from '../text/verdicts';
import type { Table } from './table';

export interface RequestDescription extends RequestOutline {
  opening: string;
  /** Unset where the request goes on past what was read, or has no line after its first but a stack trace. */
  closing?: string;
  /** As in "38 entries · 873 ms · 4 services". */
  size: string;
  joins: string;
  /** It goes on past the entries that were read. */
  isPartial: boolean;
  /** How many of its entries are among the rows. */
  shown: number;
}

export interface Description {
  request?: RequestDescription;
  /** Why there is none. Unset for a bare time, and until that is known. */
  noRequest?: string;
  best?: RankedValue;
  /** The best value's verdict with its reason, or why there is no value. Unset with no field, and until that is known. */
  verdict?: string;
  filters: string[];
  /** What a reader would expect among the rows, and will not find. */
  omissions: string[];
}

export const entriesIn = oncePer(({ rows }: Table): Entry[] =>
  rows.flatMap(({ entry, repeats = [] }) => (entry ? [entry, ...repeats] : [])),
);

/** A long request has more entries than the evidence lists. */
export function isInRequest({ question, request, result }: Table, entry: Entry): boolean {
  if (question.onlyRelated || entry === result.anchor) return true;
  return (
    keysOf(request.entries).has(entryKey(entry)) || (request.hasMore && request.ids.some((id) => hasId(entry, id)))
  );
}

/** Whether the request may have entries that even its own view cannot find. */
export function mayHaveUnseen({ request, result }: Table): boolean {
  return (
    hasFailed(result.evidence) || request.missesLongerWords === true || (request.hasMore && request.ids.length === 0)
  );
}

function requestIn(table: Table): RequestDescription | undefined {
  const { question, request, endings } = table;
  const isCut = DIRECTIONS.some((side) => !['end', 'reach', 'request'].includes(endings[side]));
  // The search for the request reads only its first entries. Its own view has them all.
  const isOnScreen = question.onlyRelated && !isFiltered(question) && question.withinMs === undefined;
  const inRows = isOnScreen ? outlineOf(sortOutward(entriesIn(table), 'newer')) : undefined;
  const outline = inRows && inRows.count >= (request.outline?.count ?? 0) ? inRows : request.outline;
  if (!outline) return undefined;
  const isPartial = mayHaveUnseen(table) || (outline === inRows ? isCut : request.hasMore);
  return {
    ...outline,
    opening: lineText(outline.first),
    closing: isPartial || entryKey(outline.last) === entryKey(outline.first) ? undefined : lineText(outline.last),
    size: sizeText(outline, isPartial),
    joins: joinsText(request),
    isPartial,
    shown: entriesIn(table).filter((entry) => isInRequest(table, entry)).length,
  };
}

function noValueText({ result: { evidence } }: Table): string | undefined {
  if (!evidence) return undefined;
  if (hasFailed(evidence)) return 'The search for a value did not finish.';
  if (evidence.scanned !== undefined) return `None in the nearest ${entries(evidence.scanned)}.`;
  return evidence.reachMs === undefined ? 'None at any time.' : `None within ${reachText(evidence.reachMs)}.`;
}

function omissionsOf(
  { question: { words, hidden, onlyRelated }, result }: Table,
  request?: RequestDescription,
): string[] {
  const { count = 0, shown = 0, isPartial } = request ?? {};
  return [
    words && 'Entries that do not match Find are left out.',
    hidden.length > 0 && 'Hidden entries are left out.',
    shown < count &&
      `Only ${grouped(shown)} of the request’s ${grouped(count)}${isPartial ? ' or more' : ''} entries ${shown === 1 ? 'is' : 'are'} here.`,
    isPartial && onlyRelated && 'The request may go on past these entries.',
    hasFailed(result.evidence) && 'The search for evidence did not finish, so no value is certain.',
  ].flatMap((text) => text || []);
}

export const descriptionOf = oncePer((table: Table): Description => {
  const {
    question,
    result,
    values: [best],
  } = table;
  const request = requestIn(table);
  const isSought = result.anchor && result.evidence;
  const noRequest = hasFailed(result.evidence)
    ? 'The search for the request did not finish.'
    : noRequestText(table.request);
  return {
    request,
    noRequest: isSought && !request ? noRequest : undefined,
    best,
    verdict: !question.field ? undefined : best ? verdictText(best) : noValueText(table),
    filters: filterTexts(table),
    omissions: omissionsOf(table, request),
  };
});
