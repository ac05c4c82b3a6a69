// Which columns the rows need. One that is empty, or the same in every row, gives its width to the message.
import { chosenValue } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { readingOf, textsOf } from '../../entries/reading';
import { ROLES, type Role, SOURCE_ROLES, STREAM_ROLES, textInRole } from '../../entries/roles';
import type { Table } from '../state/table';
import { shownText } from '../text/visible';

export interface Columns {
  /** The chosen field and the further columns, each with its width in characters. */
  fields: [field: string, width: number][];
  levelWidth: number;
  sourceRole?: Role;
  sourceWidth: number;
  /** The other fields that tell the rows apart. They trail a short message. */
  extras: string[];
}

/** A long window is judged by the rows near its centre and a spread of the others. */
const ROWS_JUDGED = 100;
const WIDEST = { field: 14, level: 8, source: 20 };
const MOST_EXTRAS = 12;
const NOT_EXTRA = /(?:^|[._@])(?:time(?:stamp)?|offset|line|ingested|created)$/i;

function widthOf(texts: (string | undefined)[], widest: number): number {
  return Math.min(widest, Math.max(0, ...texts.map((text) => text?.length ?? 0)));
}

function differ(texts: (string | undefined)[]): boolean {
  return new Set(texts).size > 1;
}

function extrasAmong(entries: Entry[], shown: string[]): string[] {
  const texts = entries.filter(({ whole }) => whole).map((entry) => new Map(textsOf(entry)));
  const names = [...new Set(texts.flatMap((fields) => [...fields.keys()]))].filter(
    (name) => !shown.includes(name) && !NOT_EXTRA.test(name),
  );
  return names.filter((name) => differ(texts.map((fields) => fields.get(name)))).slice(0, MOST_EXTRAS);
}

export function columnsOf({ rows, centreAt, question }: Table, timeField = ''): Columns {
  const stride = Math.ceil(rows.length / ROWS_JUDGED);
  const entries = rows.flatMap(({ entry }, at) =>
    entry && (at % stride === 0 || Math.abs(at - centreAt) <= ROWS_JUDGED / 4) ? entry : [],
  );
  const chosen = [...new Set([question.field, ...question.columns])].filter(Boolean);
  const fields = chosen.flatMap((field): Columns['fields'] => {
    const values = entries.map((entry) => chosenValue(entry, field)).filter((value) => value !== undefined);
    const isEmpty = values.length === 0 && rows.every(({ entry }) => !entry || chosenValue(entry, field) === undefined);
    return isEmpty ? [] : [[field, Math.max(4, widthOf(values.map(shownText), WIDEST.field))]];
  });
  const levels = entries.map((entry) => readingOf(entry).level?.name);
  const textsIn = (role: Role): (string | undefined)[] => entries.map((entry) => textInRole(entry, role));
  const sourceRole = [...SOURCE_ROLES, ...STREAM_ROLES].find((role) => differ(textsIn(role).filter(Boolean)));
  const shown = [
    timeField,
    ...chosen,
    ...SOURCE_ROLES.flatMap((role) => ROLES[role]),
    ...(sourceRole ? ROLES[sourceRole] : []),
  ];
  return {
    fields,
    levelWidth: differ(levels) ? widthOf(levels, WIDEST.level) : 0,
    sourceRole,
    sourceWidth: sourceRole ? widthOf(textsIn(sourceRole), WIDEST.source) : 0,
    extras: extrasAmong(entries, shown),
  };
}
