// What a panel's exports say. All of it comes from the table and the description that the screen draws.

import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { PREFIX_LEVEL, readingOf } from '../../entries/reading';
import { rootCauseOf } from '../../entries/root-cause';
import { serviceOf } from '../../entries/service';
import { firstLine } from '../../entries/text';
import { compareInstants, NANOS_PER_MS, nanosBetween } from '../../entries/time';
import { hasFailed } from '../../lookup/result';
import type { DataViewClient } from '../host';
import { columnsOf, sourceIn } from '../rows/columns';
import { rowText } from '../rows/row-text';
import { descriptionOf, isInRequest } from '../state/description';
import { comparedIn, MARKER_KEY, type Row, type Table } from '../state/table';
import { comparisonText, differenceLine, historyText, usualText } from '../text/comparison';
import { fieldLabel } from '../text/field-label';
import { counted, duration, fullTime, isoTime, signedDuration } from '../text/format';
import { evidenceText, VERDICT_NAMES } from '../text/verdicts';
import { shownText } from '../text/visible';
import { incompleteness, statusText } from '../text/wording';
import { logLineOf, markdownText, storedFacts, type TextStyle } from './entry-text';
import type { Cell, ExportRecord, ExportTable, Note } from './formats';

const DIFFERENCES_IN_FINDING = 3;

const inMs = (nanos: number | undefined): number | undefined => nanos && nanos / NANOS_PER_MS;

function requestText(table: Table): string | undefined {
  const { request, noRequest } = descriptionOf(table);
  if (!request) return noRequest;
  const brief = (line: string): string => (line.length > 120 ? `${line.slice(0, 120)}…` : line);
  return `${[request.opening, request.closing ?? []].flat().map(brief).join(' → ')} · ${request.size} · ${request.joins}`;
}

function valueText(table: Table): string | undefined {
  const [{ best, verdict }, { field }] = [descriptionOf(table), table.question];
  if (!verdict) return undefined;
  const value = best && shownText(best.value);
  return `${fieldLabel(field, value)}${value === undefined ? `: ${verdict}` : ` = ${value} (${verdict})`}`;
}

/** Times are in UTC, since the reader may be elsewhere. Empty until Compare has been pressed. */
function comparisonOf(table: Table): { outcome?: string; differences: string[]; history?: string } {
  const [{ comparing }, entry] = [table, table.result.anchor];
  if (!comparing || !entry) return { differences: [] };
  const clock = { entry, timeZone: 'UTC' };
  return {
    outcome: comparisonText(comparing, clock),
    differences: (comparedIn(table)?.differences ?? []).map((difference) => differenceLine(difference, comparing)),
    history: historyText(comparing, clock),
  };
}

export function notesOf(table: Table): Note[] {
  const { filters, omissions } = descriptionOf(table);
  const notes = {
    Value: valueText(table),
    Request: requestText(table),
    Filters: filters.join('; '),
    'Left out': omissions.join(' '),
  };
  const { outcome, differences, history } = comparisonOf(table);
  const compared = [
    ['Comparison (UTC)', outcome],
    ...differences.map((text) => ['Difference', text]),
    ['This message (UTC)', history],
  ];
  return [...Object.entries(notes), ...compared].flatMap(([label, text]): Note[] =>
    label && text ? [[label, text]] : [],
  );
}

function findingOf(table: Table, { varying }: TextStyle): string[] {
  const { entry, time = { ms: 0, nanos: 0 } } = table.rows[table.centreAt] ?? {};
  const { request, filters, omissions } = descriptionOf(table);
  const cause = entry && (table.request.rootCause ?? rootCauseOf(entry));
  const said =
    entry && [readingOf(entry).level?.name, cause ?? firstLine(rowText(entry, varying).text)].filter(Boolean).join(' ');
  // A finding has no rows, so what they leave out matters only where a filter or a failure chose them.
  const doubts = [
    filters.length > 0 && `Filters: ${filters.join('; ')}.`,
    ...(filters.length > 0 || hasFailed(table.result.evidence) ? omissions : []),
    incompleteness(table),
  ];
  const { outcome, differences, history } = comparisonOf(table);
  const unlisted = differences.length - DIFFERENCES_IN_FINDING;
  return [
    [fullTime(time, 'UTC'), entry && serviceOf(entry)].filter(Boolean).join(' · '),
    said,
    `${request ? 'Request: ' : ''}${requestText(table) ?? ''}`,
    valueText(table),
    outcome,
    ...differences.slice(0, DIFFERENCES_IN_FINDING),
    unlisted > 0 && `And ${counted(unlisted, 'more difference')}.`,
    history && `This message: ${history}`,
    doubts.filter(Boolean).join(' '),
  ].flatMap((line) => line || []);
}

/** The same in every record, so that any one of them can be read alone. */
function tableFacts(table: Table): Record<string, Cell> {
  const { best, verdict, request, filters, omissions } = descriptionOf(table);
  const { outcome, differences, history } = comparisonOf(table);
  return {
    best_value: best?.value,
    verdict: best && (VERDICT_NAMES[best.verdict] || 'Own'),
    evidence: best ? evidenceText(best) : verdict,
    opening_line: request?.opening,
    request_entries: request?.count,
    request_ms: inMs(request?.nanos),
    filters: filters.join('; ') || undefined,
    left_out: omissions.join(' ') || undefined,
    comparison: outcome,
    differences: differences.join('\n') || undefined,
    history,
  };
}

/** A bare list of the rows' values would mislead if it lacks the best one, or if rows were taken out of it. */
function caveatOf(table: Table, records: ExportRecord[]): string | undefined {
  const { best, request } = descriptionOf(table);
  const { words, hidden, onlyRelated } = table.question;
  const isPartOfRequest = onlyRelated && request && (request.isPartial || request.shown < request.count);
  const lacksBest =
    best && !records.some(({ chosen: [value] }) => value !== undefined && shownText(value) === shownText(best.value));
  if (!(words || hidden.length > 0 || isPartOfRequest || lacksBest)) return undefined;
  const notes = notesOf(table).map((note) => note.join(': '));
  return [lacksBest ? 'These rows lack the best value' : [], notes].flat().join('. ');
}

export function exportOfWindow(
  table: Table,
  dataView: DataViewClient,
  asStored = false,
  linkSettings?: string,
): ExportTable {
  const { question, rows, centreAt } = table;
  const fields = [question.field, ...question.columns];
  const [centre, columns, ofTable] = [rows[centreAt], columnsOf(table), tableFacts(table)];
  const style = { varying: columns.varying, asStored };
  const recordOf = (entry: Entry, row: Row): ExportRecord => ({
    entry,
    chosen: fields.map((field) => (field ? chosenValue(entry, field) : undefined)),
    facts: {
      time: isoTime(entry),
      distance_ms: nanosBetween(centre?.time ?? entry, entry) / NANOS_PER_MS,
      anchor: entry === centre?.entry,
      tied: row.isTied || (entry !== row.entry && compareInstants(entry, row.time) === 0),
      ...storedFacts(entry),
      _index: entry.index,
      _id: entry.id,
      rounded: entry.rounded?.join(' '),
    },
    laterFacts: {
      level_name: readingOf(entry).level?.name,
      service: serviceOf(entry),
      root_cause: rootCauseOf(entry),
      since_previous_ms: entry === row.entry ? inMs(row.delta) : undefined,
      in_request: descriptionOf(table).request !== undefined && isInRequest(table, entry),
      ...ofTable,
    },
    logLine: logLineOf(entry, style),
  });
  const records = rows.flatMap((row): ExportRecord[] => {
    const { key, entry, distance, gap, usualGap, missing, isExtra, isTied, repeats = [] } = row;
    if (!entry || key === MARKER_KEY) return [];
    const record = recordOf(entry, row);
    const { level, severity } = readingOf(entry);
    const when = [
      row === centre ? '▶ this entry' : signedDuration(distance),
      repeats.length > 0 && `× ${repeats.length + 1}`,
      gap && `(after a gap of ${duration(gap)}${usualGap === undefined ? '' : `, ${usualText(usualGap)}`})`,
      isExtra && '(extra)',
      missing && '(the next step is missing)',
      severity && level && level.field !== PREFIX_LEVEL && `(${severity})`,
      isTied && '(tied)',
      record.facts.rounded && '(numbers rounded)',
    ];
    const logged = [
      ...record.chosen.filter((_, column) => fields[column]),
      sourceIn(entry, columns) ?? record.facts.source,
      markdownText(entry, style),
    ].map((cell) => ({ logged: cell }));
    const line = [{ prose: when.filter(Boolean).join(' ') }, ...logged];
    return [{ ...record, line }, ...repeats.map((each) => recordOf(each, row))];
  });
  return {
    title: `Around ${centre ? fullTime(centre.time, dataView.timeZone) : ''}`,
    link: centre?.entry && centre.key !== MARKER_KEY ? dataView.entryUrl(centre.entry, linkSettings) : undefined,
    fields,
    headings: ['Distance', ...fields.filter(Boolean), 'Source', 'Message'],
    records,
    notes: notesOf(table),
    summary: statusText(table),
    incomplete: incompleteness(table),
    values: { list: records.map(({ chosen: [value] }) => value), caveat: caveatOf(table, records) },
    finding: findingOf(table, style),
  };
}
