import { textOf } from '../../entries/fields';
import { type JsonObject, longDigits, stringifyExact } from '../../entries/json';
import { shownText, visibleLine } from '../text/visible';
import type { Cell, ExportTable } from './export-table';

const MARKDOWN_CELL_LENGTH = 1000;

/** One value a line. A value with a line break or a control character is written as a JSON string. */
export function asValues({ records, incomplete }: ExportTable): string {
  const lines = records.flatMap(({ chosen: [value] }) => {
    if (value === undefined) return [];
    const text = textOf(value);
    return text === '' || /\p{Cc}/u.test(text) ? JSON.stringify(text) : text;
  });
  return [...lines, ...(incomplete ? [`# Incomplete: ${visibleLine(incomplete)}`] : [])].join('\n');
}

/** In a code span, log text cannot become a link, an image or a mention. */
function code(text: string): string {
  const line = visibleLine(text, MARKDOWN_CELL_LENGTH).replace(/(\\*)\|/g, '$1$1\\|');
  const fence = '`'.repeat(1 + Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)));
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

export function asMarkdown({ title, link, fields, headings, records, summary, incomplete }: ExportTable): string {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const logged = (cell: Cell): string => (cell === undefined ? '' : code(shownText(cell)));
  return [
    `**${title}**${link ? ` · [open in Kibana](${link})` : ''}`,
    '',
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
  const header = [...named(fields), ...Object.keys(records[0]?.facts ?? {}), 'incomplete'];
  const rows = records.map(({ chosen, facts }) => [...named(chosen), ...Object.values(facts), incomplete]);
  return `\uFEFF${[header, ...rows].map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('')}`;
}

export function asNdjson({ fields, records, incomplete }: ExportTable): string {
  const defined = (pairs: [string, Cell][]): JsonObject =>
    Object.fromEntries(pairs.flatMap(([name, cell]) => (cell === undefined ? [] : [[name, cell]])));
  const lines = records.map(({ entry, facts, chosen }) => {
    const chosenFields = defined(fields.map((field, column) => [field, chosen[column]]));
    const rest = { fields: chosenFields, _source: entry?.source, whole: entry?.whole, incomplete };
    return `${stringifyExact(defined(Object.entries({ ...facts, ...rest })))}\n`;
  });
  return lines.join('');
}
