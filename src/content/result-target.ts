// Works out what an opened ES|QL or PPL row is about: an entry, or failing that a time.

import { stringOf } from '../entries/json';
import type { CaptureStore, TableSearch } from '../kibana/capture-store';
import { indicesOf, isAggregation, rewrites } from '../kibana/piped-queries';
import type { ShownRow } from '../kibana/result-rows';
import { rowShown, timeIn } from '../kibana/result-rows';
import type { Route } from '../kibana/routes';
import type { Pending, TargetOrPending } from '../panel/host';
import { readTime } from '../panel/input/pasted-time';
import { searchTargetOf } from './data-views';
import { type TargetResolver, WAITING } from './target-resolver';

const UNREAD: Pending = { waiting: 'Waiting for Kibana to show this row’s fields. If this stays, open its Table tab.' };

function note(message: string): Pending {
  return { note: { message } };
}

/** The page may add a time range to the text that it sends, and a tab may have sent its query long ago. */
function searchFor(captures: CaptureStore, { tab, piped }: Route): TableSearch | undefined {
  const tables = captures.tables.filter((table) => table.pages[0].capture.piped?.language === piped?.language);
  const isAsWritten = (table: TableSearch): boolean => table.pages[0].capture.piped?.text.trim() === piped?.text.trim();
  const isMine = (table: TableSearch): boolean => table.tab === tab && !table.isEmbedded;
  return tables.find((table) => isMine(table) && isAsWritten(table)) ?? tables.find(isAsWritten) ?? tables.find(isMine);
}

function shownTime(text: string | undefined, timeZone: string | undefined): number | undefined {
  // A time with no date would be put on a wrong day.
  const parsed = text && /\d{4}/.test(text) ? readTime(text, timeZone, 0) : undefined;
  return parsed && 'value' in parsed ? parsed.value.ms : undefined;
}

export function resultTarget(
  route: Route,
  shown: Omit<ShownRow, 'ms'>,
  captures: CaptureStore,
  resolver: TargetResolver,
): TargetOrPending | undefined {
  const { language, text } = route.piped ?? { language: '', text: '' };
  if (language === 'SQL') return note('SQL rows are results, not log entries, so they have no neighbours.');
  if (isAggregation(text)) return note('This row is an aggregate of many entries, so it has no neighbours.');
  const search = searchFor(captures, route);
  const { capture } = search?.pages[0] ?? {};
  if (!search || !capture?.piped) return undefined;
  const results = captures.results(search);
  if (!results) return WAITING;
  const indices = indicesOf(capture.piped.text, capture.index);
  if ('failure' in indices) return { note: indices.failure };

  const timeField = capture.timeField ?? '@timestamp';
  const isOwn = (column: string): boolean => !rewrites(capture.piped?.text ?? '', column);
  if (!results.rows.some((row) => Object.hasOwn(row, timeField)) || !isOwn(timeField))
    return note(`This row has no time, so it has no neighbours. Keep ${timeField} in the query as it is.`);
  const viewId = indices.index === capture.index ? capture.piped.viewId : undefined;
  const found = resolver.client({ ...searchTargetOf(capture, timeField), index: indices.index }, route, viewId);
  if (!('dataView' in found)) return found;

  const { dataView } = found;
  const row = rowShown(results, timeField, { ...shown, ms: shownTime(shown.texts.get(timeField), dataView.timeZone) });
  if (!row)
    return shown.texts.size === 0
      ? UNREAD
      : note('Vicinity cannot tell which result this row is. Keep more of its fields in the query.');
  const time = timeIn(row[timeField]);
  if (!time) return note(`This row has no ${timeField}, so it has no neighbours.`);
  const [id, index] = [row._id, row._index].map(stringOf);
  if (id !== undefined) return { dataView, centre: { entry: { id, index, ms: time.ms } } };
  const columns = Object.entries(row).filter(
    ([name]) => !results.dateColumns.includes(name) && name !== timeField && isOwn(name),
  );
  return {
    dataView,
    centre: { time: { ms: time.ms, nanos: time.nanos } },
    row: { time, columns: Object.fromEntries(columns) },
  };
}
