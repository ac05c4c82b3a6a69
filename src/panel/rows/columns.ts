// Which columns the rows need. One that is empty, or the same in every row, gives its width to the message.
import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { longIdIn } from '../../entries/id-spellings';
import { oncePer } from '../../entries/memo';
import { PREFIX_LEVEL, readingOf } from '../../entries/reading';
import { ROLES, type Role, SOURCE_ROLES, STREAM_ROLES, textInRole } from '../../entries/roles';
import { serviceOf, servicesOf } from '../../entries/service';
import { firstLine } from '../../entries/text';
import type { Table } from '../state/table';
import { type ShortNames, sharedLength, shortSources, shortThread } from '../text/short-names';
import { shownText, visibleLine } from '../text/visible';
import { differ, varyingFields } from './row-text';

export interface Columns {
  /** The chosen field and the further columns, each with its width in characters. */
  fields: [field: string, width: number][];
  levelWidth: number;
  /** Unset where the rows have one source. A request's rows are told apart by their service. */
  sourceRole?: Role | 'serviceName';
  sources: string[];
  /** The streams that have a colour, the anchor's first. */
  streams: string[];
  threadWidth: number;
  /** The fields that tell the rows apart. */
  varying: string[];
  /** Those of them that have no column. They trail a short message. */
  extras: string[];
  /** What every row has, and so has no column. */
  shared: string[];
  /** The words with which the rows' messages all start. */
  sharedStart: string;
}

/** A long window is judged by the rows near its centre and a spread of the others. */
const ROWS_JUDGED = 100;
const WIDEST = { field: 24, level: 8, source: 26, narrowSource: 15, thread: 9 };
const MOST_EXTRAS = 12;
const COLOURED_STREAMS = 8;
/** A shorter start costs less room than it takes to explain. */
const LEAST_SHARED = { characters: 20, rows: 3 };

function widthOf(texts: (string | undefined)[], widest: number): number {
  return Math.min(widest, Math.max(0, ...texts.map((text) => text?.length ?? 0)));
}

/** The narrowest stream that a line's prefix names. */
export function threadOf(entry: Entry): string | undefined {
  const { connection, thread, pid } = readingOf(entry).prefix;
  return connection ? `*${connection}` : (thread ?? (textInRole(entry, 'process') ? undefined : pid));
}

/** Threads of one name in two pods are two streams. */
export function laneOf(entry: Entry): string | undefined {
  const thread = threadOf(entry);
  return thread && `${textInRole(entry, 'pod', 'container', 'host', 'file')} ${readingOf(entry).prefix.pid} ${thread}`;
}

function distinct(texts: (string | undefined)[]): string[] {
  return [...new Set(texts.flatMap((text) => text || []))];
}

export function sourceIn(entry: Entry, { sourceRole }: Pick<Columns, 'sourceRole'>): string | undefined {
  return sourceRole && (sourceRole === 'serviceName' ? serviceOf(entry) : textInRole(entry, sourceRole));
}

function sharedStartOf(entries: Entry[]): string {
  if (entries.length < LEAST_SHARED.rows) return '';
  const lines = entries.map((entry) => {
    const message = readingOf(entry).message.slice(0, 400);
    // Each row keeps its last word. Where the first line is only ids, the line break stands in for one.
    return message.slice(0, firstLine(message).length + 1).split(/(?<= )/);
  });
  const start = (lines[0] ?? []).slice(0, sharedLength(lines)).join('');
  // Words that say what happened stay in each row. Only a run of ids goes.
  return start.length >= LEAST_SHARED.characters && longIdIn(start) ? start : '';
}

function sharedBy(entries: Entry[]): string[] {
  const common = (read: (entry: Entry) => string | undefined): string | undefined =>
    entries.length < 2 || differ(entries.map(read)) ? undefined : entries[0] && read(entries[0]);
  const [source] = SOURCE_ROLES.flatMap((role) => common((entry) => textInRole(entry, role)) ?? []);
  const thread = common(laneOf) && common(threadOf);
  return distinct([common((entry) => readingOf(entry).level?.name), source, thread && `thread ${thread}`]);
}

export const columnsOf = oncePer(({ rows, centreAt, question, source: { timeField } }: Table): Columns => {
  const stride = Math.ceil(rows.length / ROWS_JUDGED);
  const judged = [...rows.keys()].filter((at) => at % stride === 0 || Math.abs(at - centreAt) <= ROWS_JUDGED / 4);
  // Nearest first, so that colours stay as the window grows.
  const entries = judged
    .sort((a, b) => Math.abs(a - centreAt) - Math.abs(b - centreAt))
    .flatMap((at) => rows[at]?.entry ?? []);
  const chosen = [...new Set([question.field, ...question.columns])].filter(Boolean);
  const fields = chosen.flatMap((field): Columns['fields'] => {
    const values = entries.map((entry) => chosenValue(entry, field)).filter((value) => value !== undefined);
    const isEmpty = values.length === 0 && rows.every(({ entry }) => !entry || chosenValue(entry, field) === undefined);
    return isEmpty ? [] : [[field, Math.max(4, widthOf(values.map(shownText), WIDEST.field))]];
  });
  const levels = entries.map((entry) => readingOf(entry).level);
  const levelNames = levels.map((level) => level?.name);
  const shared = stride === 1 ? sharedBy(entries) : [];
  // A level that was taken out of the line would otherwise be nowhere on screen.
  const isInPrefix = levels.some((level) => level?.field === PREFIX_LEVEL && !shared.includes(level.name));
  const showsLevel = differ(levelNames) || isInPrefix;
  const textsIn = (role: Role): string[] => distinct(entries.map((entry) => textInRole(entry, role)));
  const varyingRole = [...SOURCE_ROLES, ...STREAM_ROLES].find((role) => textsIn(role).length > 1);
  const services = question.onlyRelated ? servicesOf(rows.flatMap(({ entry }) => entry ?? [])) : [];
  const sourceRole = services.length > 1 ? 'serviceName' : varyingRole;
  const sources = services.length > 1 ? services : varyingRole ? textsIn(varyingRole) : [];
  const streams = entries.map(laneOf);
  const shown = [
    timeField,
    ...chosen,
    ...ROLES.message,
    ...SOURCE_ROLES.flatMap((role) => ROLES[role]),
    ...(varyingRole ? ROLES[varyingRole] : []),
  ];
  const sharedStart = sharedStartOf(entries);
  const startsEveryRow =
    sharedStart && rows.every(({ entry }) => !entry || readingOf(entry).message.startsWith(sharedStart));
  const varying = varyingFields(entries).filter((name) => name !== timeField);
  return {
    fields,
    levelWidth: showsLevel ? widthOf(levelNames, WIDEST.level) : 0,
    sourceRole,
    sources,
    streams: distinct(streams).slice(0, COLOURED_STREAMS),
    threadWidth: differ(streams) ? widthOf(distinct(entries.map(threadOf)).map(shortThread), WIDEST.thread) : 0,
    varying,
    extras: varying.filter((name) => !shown.includes(name)).slice(0, MOST_EXTRAS),
    shared,
    sharedStart: startsEveryRow ? sharedStart : '',
  };
});

/** The sources as the rows show them. */
export function shortSourcesIn({ sources, sourceRole }: Columns, isNarrow = false): ShortNames {
  return shortSources(sources, isNarrow ? WIDEST.narrowSource : WIDEST.source, sourceRole === 'pod');
}

/** What the rows leave out because they all have it, said once. */
export function sharedText(columns: Columns): string | undefined {
  const shared = distinct([
    ...columns.shared,
    shortSourcesIn(columns).shared,
    columns.sharedStart && `${columns.sharedStart}…`,
  ]);
  return shared.length > 0 ? `In every row: ${visibleLine(shared.join(' · '), 500)}` : undefined;
}
