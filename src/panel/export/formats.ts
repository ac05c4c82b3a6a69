// Writes a table in each format. What it says is decided in `window-export.ts` and `hits-export.ts`.
import type { Entry } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import { type Json, type JsonObject, longDigits, stringifyExact } from '../../entries/json';
import { shownText, visibleBlock, visibleLine } from '../text/visible';

export type Cell = Json | undefined;

export interface ExportRecord {
  entry?: Entry;
  /** The chosen field's value, then those of the further columns. */
  chosen: Cell[];
  /** For programs: CSV and NDJSON. The names are the same in every record. */
  facts: Record<string, Cell>;
  /** The same, but after the column `incomplete`, since programs rely on the places of the others. */
  laterFacts: Record<string, Cell>;
  /** For Markdown. `prose` is ours, and `logged` is log text. A folded repeat has none. */
  line?: ({ prose: string } | { logged: Cell })[];
  /** For Copy as log. */
  logLine?: string;
}

/** One thing that the screen says besides the rows. Its text may quote the log. */
export type Note = [label: string, text: string];

export interface ExportTable {
  title: string;
  link?: string;
  /** The chosen field, which is empty if there is none, then the further columns. */
  fields: string[];
  headings: string[];
  /** In screen order. */
  records: ExportRecord[];
  notes: Note[];
  summary: string;
  incomplete?: string;
  /** For Copy values, with what a reader must know where the list alone would mislead. */
  values: { list: Cell[]; caveat?: string };
  /** The lines of Copy finding before its link. */
  finding: string[];
}

const MARKDOWN_CELL_LENGTH = 1000;
const NOTE_LENGTH = 2000;
const FINDING_LENGTH = 400;

/** One value a line. A value with a line break or a control character is written as a JSON string. */
export function asValues({ values: { list, caveat }, incomplete }: ExportTable): string {
  const lines = list.flatMap((value) => {
    if (value === undefined) return [];
    const text = textOf(value);
    return text === '' || /\p{Cc}/u.test(text) ? JSON.stringify(text) : text;
  });
  const why = [incomplete, caveat].filter(Boolean).join(' ');
  return [...lines, ...(why ? [`# Incomplete: ${visibleLine(why, NOTE_LENGTH)}`] : [])].join('\n');
}

/** A chat would turn these into a mention, a link or an image. */
const ACTIVE_IN_CHAT = /(?<![\w.])@\w|<[!@#]|\]\(/;

export function asFinding({ finding, link }: ExportTable): string {
  const lines = finding.map((text) => visibleLine(text, FINDING_LENGTH));
  return [...lines.map((line) => (ACTIVE_IN_CHAT.test(line) ? fenced(line) : line)), ...(link ? [link] : [])].join(
    '\n',
  );
}

/** An entry's further lines are indented, so that log text cannot pass for an entry or a note. */
export function asLog({ title, notes, records, incomplete }: ExportTable): string {
  const about = [title, ...notes.map((note) => note.join(': ')), ...(incomplete ? [`Incomplete: ${incomplete}`] : [])];
  return [
    ...about.map((text) => `# ${visibleLine(text, NOTE_LENGTH)}`),
    ...records.flatMap(({ logLine }) => (logLine ? visibleBlock(logLine).replaceAll('\n', '\n  ') : [])),
  ].join('\n');
}

/** In a code span, log text cannot become a link, an image or a mention. */
function fenced(line: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)));
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

function code(text: string): string {
  return fenced(visibleLine(text, MARKDOWN_CELL_LENGTH).replace(/(\\*)\|/g, '$1$1\\|'));
}

export function asMarkdown({
  title,
  link,
  notes,
  fields,
  headings,
  records,
  summary,
  incomplete,
}: ExportTable): string {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const logged = (cell: Cell): string => (cell === undefined ? '' : code(shownText(cell)));
  return [
    `**${title}**${link ? ` · [open in Kibana](${link})` : ''}`,
    '',
    ...notes.map(([label, text]) => `- ${label}: ${fenced(visibleLine(text, NOTE_LENGTH))}`),
    ...(notes.length > 0 ? [''] : []),
    row(headings.map((heading) => (fields.includes(heading) ? code(heading) : heading))),
    row(headings.map(() => '---')),
    ...records.flatMap(({ line }) =>
      line ? row(line.map((cell) => ('prose' in cell ? cell.prose : logged(cell.logged)))) : [],
    ),
    '',
    summary,
    ...(incomplete ? ['', `**Incomplete:** ${code(incomplete)}`] : []),
  ].join('\n');
}

function csvCell(cell: Cell): string {
  if (cell === undefined) return '';
  const text = textOf(cell);
  if (typeof cell === 'number' || typeof cell === 'boolean' || longDigits(cell)) return text;
  // A spreadsheet runs what starts with one of these, even after spaces. The apostrophe makes it text.
  const isFormula = /^[\t\r\n]|^[\s\p{Cc}]*[=+\-@＝＋－＠]/u.test(text);
  return `"${isFormula ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

/** The byte order mark makes Excel read UTF-8. */
export function asCsv({ fields, records, incomplete }: ExportTable): string {
  const named = <T>(cells: T[]): T[] => cells.filter((_, column) => fields[column]);
  // A program that reads columns by name must still get the chosen field.
  const later = Object.keys(records[0]?.laterFacts ?? {}).map((name) =>
    fields.includes(name) ? `vicinity_${name}` : name,
  );
  const header = [...named(fields), ...Object.keys(records[0]?.facts ?? {}), 'incomplete', ...later];
  const rows = records.map(({ chosen, facts, laterFacts }) => [
    ...named(chosen),
    ...Object.values(facts),
    incomplete,
    ...Object.values(laterFacts),
  ]);
  return `\uFEFF${[header, ...rows].map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('')}`;
}

export function asNdjson({ fields, records, incomplete }: ExportTable): string {
  const defined = (pairs: [string, Cell][]): JsonObject =>
    Object.fromEntries(pairs.flatMap(([name, cell]) => (cell === undefined ? [] : [[name, cell]])));
  const lines = records.map(({ entry, facts, laterFacts, chosen }) => {
    const chosenFields = defined(fields.map((field, column) => [field, chosen[column]]));
    const rest = { fields: chosenFields, _source: entry?.source, whole: entry?.whole, incomplete };
    return `${stringifyExact(defined(Object.entries({ ...facts, ...rest, ...laterFacts })))}\n`;
  });
  return lines.join('');
}
