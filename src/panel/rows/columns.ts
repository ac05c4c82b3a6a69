// Which columns the rows need. One that is empty, or the same in every row, gives its width to the message.
import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { oncePer } from '../../entries/memo';
import { PREFIX_LEVEL, readingOf } from '../../entries/reading';
import { ROLES, type Role, SOURCE_ROLES, STREAM_ROLES, textInRole } from '../../entries/roles';
import type { Table } from '../state/table';
import { shortThread, withoutTemplate } from '../text/short-names';
import { shownText } from '../text/visible';
import { differ, varyingFields } from './row-text';

export interface Columns {
  /** The chosen field and the further columns, each with its width in characters. */
  fields: [field: string, width: number][];
  levelWidth: number;
  sourceRole?: Role;
  sourceWidth: number;
  sources: string[];
  /** The streams that have a colour, the anchor's first. */
  streams: string[];
  threadWidth: number;
  /** The fields that tell the rows apart. */
  varying: string[];
  /** Those of them that have no column. They trail a short message. */
  extras: string[];
}

/** A long window is judged by the rows near its centre and a spread of the others. */
const ROWS_JUDGED = 100;
const WIDEST = { field: 14, level: 8, source: 20, thread: 9 };
const MOST_EXTRAS = 12;
const COLOURED_STREAMS = 8;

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
  // A level that was taken out of the line would otherwise be nowhere on screen.
  const showsLevel = differ(levelNames) || levels.some((level) => level?.field === PREFIX_LEVEL);
  const textsIn = (role: Role): string[] => distinct(entries.map((entry) => textInRole(entry, role)));
  const sourceRole = [...SOURCE_ROLES, ...STREAM_ROLES].find((role) => textsIn(role).length > 1);
  const sources = sourceRole ? textsIn(sourceRole) : [];
  const streams = entries.map(laneOf);
  const shown = [
    timeField,
    ...chosen,
    ...ROLES.message,
    ...SOURCE_ROLES.flatMap((role) => ROLES[role]),
    ...(sourceRole ? ROLES[sourceRole] : []),
  ];
  const varying = varyingFields(entries).filter((name) => name !== timeField);
  return {
    fields,
    levelWidth: showsLevel ? widthOf(levelNames, WIDEST.level) : 0,
    sourceRole,
    sourceWidth: widthOf(sources.map(withoutTemplate), WIDEST.source),
    sources,
    streams: distinct(streams).slice(0, COLOURED_STREAMS),
    threadWidth: differ(streams) ? widthOf(distinct(entries.map(threadOf)).map(shortThread), WIDEST.thread) : 0,
    varying,
    extras: varying.filter((name) => !shown.includes(name)).slice(0, MOST_EXTRAS),
  };
});
