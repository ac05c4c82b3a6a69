// What is exported, in screen order, whichever table it comes from.

import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { storedValue, textOf } from '../../entries/fields';
import type { Json } from '../../entries/json';
import { PREFIX_LEVEL, readingOf } from '../../entries/reading';
import { SOURCE_ROLES, textInRole } from '../../entries/roles';
import { compareInstants, NANOS_PER_MS, nanosBetween } from '../../entries/time';
import type { DataViewClient } from '../host';
import { columnsOf } from '../rows/columns';
import { rowText } from '../rows/row-text';
import type { EveryHitStore } from '../state/every-hit-store';
import { isSettled, rowBefore } from '../state/hit-summary';
import { MARKER_KEY, type Table } from '../state/table';
import { counted, fullTime, isoTime, signedDuration } from '../text/format';
import { distanceText, evidenceText } from '../text/verdicts';
import { incompleteness, summaryText } from '../text/wording';

export type Cell = Json | undefined;

export interface ExportRecord {
  entry?: Entry;
  /** For programs: CSV and NDJSON. The names are the same in every record. */
  facts: Record<string, Cell>;
  /** The chosen field's value, then those of the further columns. */
  chosen: Cell[];
  /** For people: Markdown. `prose` is ours, and `logged` is log text. A folded repeat has none. */
  line?: ({ prose: string } | { logged: Cell })[];
}

export interface ExportTable {
  title: string;
  link?: string;
  /** The chosen field, which is empty if there is none, then the further columns. */
  fields: string[];
  headings: string[];
  records: ExportRecord[];
  summary: string;
  incomplete?: string;
}

/** As stored, for programs. */
function describe(entry: Entry | undefined): Record<'level' | 'source' | 'message', Cell> {
  if (!entry) return { level: undefined, source: undefined, message: undefined };
  const { level, messageField } = readingOf(entry);
  const stored = (field: string | undefined): Cell => {
    const value = field === undefined ? undefined : storedValue(entry, field);
    return value === undefined ? undefined : textOf(value);
  };
  return {
    level: textInRole(entry, 'level') ?? stored(level?.field),
    source: textInRole(entry, ...SOURCE_ROLES),
    message: textInRole(entry, 'message') ?? stored(messageField),
  };
}

/** Markdown has no column for a level, so one that was taken out of the line goes back before its words. */
function lineOf(entry: Entry, varying: string[], asStored: boolean): string {
  const [{ text }, { level }] = [rowText(entry, varying, asStored), readingOf(entry)];
  return level?.field === PREFIX_LEVEL && !asStored ? `${level.name} ${text}` : text;
}

export function exportOfWindow(table: Table, dataView: DataViewClient, asStored = false): ExportTable {
  const { question, rows, centreAt } = table;
  const fields = [question.field, ...question.columns];
  const centre = rows[centreAt];
  const { sourceRole, varying } = columnsOf(table);
  const recordOf = (entry: Entry, isAnchor: boolean, isTied: boolean): ExportRecord => ({
    entry,
    chosen: fields.map((field) => (field ? chosenValue(entry, field) : undefined)),
    facts: {
      time: isoTime(entry),
      distance_ms: nanosBetween(centre?.time ?? entry, entry) / NANOS_PER_MS,
      anchor: isAnchor,
      tied: isTied,
      ...describe(entry),
      _index: entry.index,
      _id: entry.id,
      rounded: entry.rounded?.join(' '),
    },
  });
  const records = rows.flatMap(({ key, entry, distance, isTied, repeats = [] }, position): ExportRecord[] => {
    if (!entry || key === MARKER_KEY) return [];
    const record = recordOf(entry, position === centreAt, isTied);
    const when = [
      position === centreAt ? '▶ this entry' : signedDuration(distance),
      repeats.length > 0 && `× ${repeats.length + 1}`,
      isTied && '(tied)',
      record.facts.rounded && '(numbers rounded)',
    ];
    const logged = [
      ...record.chosen.filter((_, column) => fields[column]),
      (sourceRole && textInRole(entry, sourceRole)) ?? record.facts.source,
      lineOf(entry, varying, asStored),
    ].map((cell) => ({ logged: cell }));
    const line = [{ prose: when.filter(Boolean).join(' ') }, ...logged];
    const copies = repeats.map((each) => recordOf(each, false, isTied || compareInstants(each, entry) === 0));
    return [{ ...record, line }, ...copies];
  });
  return {
    title: `Around ${centre ? fullTime(centre.time, dataView.timeZone) : ''}`,
    link: centre?.entry && centre.key !== MARKER_KEY ? dataView.entryUrl(centre.entry) : undefined,
    fields,
    headings: ['Distance', ...fields.filter(Boolean), 'Source', 'Message'],
    records,
    summary: summaryText(table),
    incomplete: incompleteness(table),
  };
}

export function exportOfEveryHit(store: EveryHitStore, asStored = false): ExportTable {
  const { dataView, hits } = store;
  const [lines, taken, { field }] = [store.shownLines.value, store.lines.value.length, store.choices.value];
  const records = lines.map((line): ExportRecord => {
    const { hit, table, failure, incomplete } = line;
    const { values = [] } = table ?? {};
    const [best] = values;
    const entry = table?.result.anchor;
    const before = rowBefore(line)?.entry;
    const value = field ? best?.value : describe(before).message;
    const problem = failure?.message ?? incomplete ?? (isSettled(line) ? undefined : 'Not looked up.');
    const { level, source, message } = describe(entry);
    const link = entry && dataView.entryUrl(entry);
    const facts = {
      time: entry && isoTime(entry),
      distance_ms: best && best.distance / NANOS_PER_MS,
      linked: best?.verdict === 'linked',
      evidence: best && evidenceText(best),
      rivals: Math.max(0, values.length - 1),
      ...{ level, source, message, _index: hit.index, _id: hit.id, rounded: best?.entry.rounded?.join(' '), problem },
    };
    const time = entry ? fullTime(entry, dataView.timeZone) : '';
    const about = best
      ? `${distanceText(best)}, ${counted(values.length - 1, 'rival')}${best.verdict === 'linked' || best.verdict === 'likely' ? `, ${best.verdict}` : ''}`
      : '';
    const cells = [
      { prose: link ? `[${time}](${link})` : time },
      { logged: entry && lineOf(entry, store.varying.value, asStored) },
      { logged: field ? value : before && lineOf(before, store.varying.value, asStored) },
      { prose: about },
      { logged: problem ?? facts.evidence },
    ];
    return { entry, facts, chosen: [value], line: cells };
  });
  const unsound = lines.filter((line) => !line.table || line.incomplete).length;
  const reasons = [
    unsound > 0 && `${unsound} of ${counted(lines.length, 'hit')} failed or were not fully looked up.`,
    hits.length > taken && `Only the first ${taken} of Discover’s ${counted(hits.length, 'hit')} are here.`,
  ].filter(Boolean);
  const name = field || 'line before';
  const summary = counted(lines.length, 'hit');
  return {
    title: 'Every hit',
    fields: [name],
    headings: ['Time', 'Hit', name, 'Distance', 'Evidence'],
    records,
    summary,
    incomplete: reasons.join(' ') || undefined,
  };
}
