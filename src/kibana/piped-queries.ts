// Reads just enough of an ES|QL or PPL query to find the entries behind its rows.
import type { Failure } from '../search/search';

/** What may reach a request as an index. No space, slash, quote or percent sign is among these. */
const INDEX_NAME = /^-?[\p{L}\p{N}_*.][\p{L}\p{N}_*.:+@-]*$/u;
const AGGREGATES = /^(?:stats|top|rare|chart|timechart)\b/i;
const TOKEN = /"""[\s\S]*?"""|"(?:[^"\\]|\\.)*"|'[^']*'|`[^`]*`|\/\/.*|\/\*[\s\S]*?\*\/|[|;,()]/g;
const SOURCE = /^(?:from|ts)\s+|^(?:search\s+)?(?:source|index)\s*=\s*/i;
const SUBQUERY = /^\(([\s\S]*)\)/;
/** Kibana gives each stream a view, which reads the stream and its children. */
const STREAM_VIEW = /^\$\.(.+)/;
const LONGEST_QUERY = 100_000;
const DEEPEST_SUBQUERY = 5;

/** Splits at these marks, where they stand outside strings, comments and brackets. Comments are dropped. */
function splitAt(marks: string, text: string): string[] {
  let depth = 0;
  const marked = text.slice(0, LONGEST_QUERY).replace(TOKEN, (found) => {
    depth += Number(found === '(') - Number(found === ')');
    return depth <= 0 && marks.includes(found) ? '\0' : found.startsWith('/') ? ' ' : found;
  });
  return marked.split('\0').map((part) => part.trim());
}

/** A `;` ends a `SET`. */
function commandsOf(text: string): string[] {
  return splitAt('|;', text);
}

/** The names and subqueries that a list of sources starts with. Options such as `METADATA` end it. */
function sourcesIn(list: string): string[] {
  const items = splitAt(',', list);
  const sources = items.map((item) => (SUBQUERY.exec(item) ?? /^[^\s[]*/.exec(item))?.[0] ?? '');
  const last = sources.findIndex((source, at) => source !== items[at]);
  return (last < 0 ? sources : sources.slice(0, last + 1)).filter(Boolean);
}

/** One source of rows, with the commands that its rows then go through. */
interface Pipeline {
  name: string;
  commands: string[];
}

/** PPL may leave the source to the data set that is `chosen`. */
function pipelinesOf(text: string, chosen = '', depth = 0): Pipeline[] {
  const commands = commandsOf(text);
  const list = commands.find((command) => SOURCE.test(command))?.replace(SOURCE, '') ?? chosen;
  const names = sourcesIn(list);
  return (names.length > 0 ? names : ['']).flatMap((name) => {
    const subquery = depth < DEEPEST_SUBQUERY ? SUBQUERY.exec(name)?.[1] : undefined;
    const inner = subquery === undefined ? [{ name, commands: [] }] : pipelinesOf(subquery, '', depth + 1);
    return inner.map((each) => ({ ...each, commands: [...each.commands, ...commands] }));
  });
}

function aggregates({ commands }: Pipeline): boolean {
  return commands.some((command) => AGGREGATES.test(command));
}

export function isSameQuery(a: { text: string } | undefined, b: { text: string } | undefined): boolean {
  return a?.text.trim() === b?.text.trim();
}

export function isAggregation(text: string): boolean {
  return pipelinesOf(text).every(aggregates);
}

/** The editor learns a query's columns by sending it with this end. */
export function asksForNoRows(text: string): boolean {
  return /^limit\s+0$/i.test(commandsOf(text).at(-1) ?? '');
}

/** The projects that a `SET` sends the query to. The last one wins. */
export function projectRoutingIn(text: string): string | undefined {
  return commandsOf(text)
    .map((command) => /^set\s(?:[\s\S]*,)?\s*project_routing\s*=\s*"([^"\\]*)"/i.exec(command)?.[1])
    .findLast(Boolean);
}

/** The index pattern that a query's entries come from. */
export function indicesOf(text: string, chosen = ''): { index: string } | { failure: Failure } {
  const names = pipelinesOf(text, chosen)
    .filter((pipeline) => pipeline.name !== '' && !aggregates(pipeline))
    .flatMap(({ name }) => name.replace(/["'`]/g, '').split(','))
    .flatMap((name) => name.trim().replace(STREAM_VIEW, '$1,$1.*').split(','));
  if (names.length === 0) return { failure: { message: 'This query reads no index, so its rows have no neighbours.' } };
  const odd = names.find((name) => !INDEX_NAME.test(name) || /^\.+$/.test(name));
  return odd === undefined
    ? { index: [...new Set(names)].join() }
    : { failure: { message: `“${odd.slice(0, 100)}” is not an index name that Vicinity searches.` } };
}

/** Whether the query may have put something else in a column than the entry's own field. */
export function rewrites(text: string, column: string): boolean {
  const name = column.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const assigned = new RegExp(
    `(?:^eval\\s|,)\\s*\`?${name}\`?\\s*=(?!=)|\\bas\\s+\`?${name}\`?\\s*(?:,|$)|%\\{(?:\\w+:)?${name}[:}]|\\(\\?<${name}>`,
    'i',
  );
  return pipelinesOf(text)
    .flatMap(({ commands }) => commands)
    .some((command) => /^(?:eval|rename|dissect|grok|parse|rex)\b/i.test(command) && assigned.test(command));
}
