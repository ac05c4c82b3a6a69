// Reads just enough of an ES|QL or PPL query to find the entries behind its rows.
import type { Failure } from '../search/search';

/** What may reach a request as an index. No space, slash, quote or percent sign is among these. */
const INDEX_NAME = /^-?[\p{L}\p{N}_*.][\p{L}\p{N}_*.:+@-]*$/u;
const AGGREGATES = /^(?:stats|top|rare|chart|timechart)\b/i;
const QUOTED_OR_COMMENT = /"""[\s\S]*?"""|"(?:[^"\\]|\\.)*"|'[^']*'|`[^`]*`|\/\/.*|\/\*[\s\S]*?\*\/|[|;]/g;
const SOURCE = /^(?:from|ts)\s+|^(?:search\s+)?(?:source|index)\s*=\s*/i;
const NAME_LIST = /^(?:[^\s,[]+\s*,\s*)*[^\s,[]+/;
const LONGEST_QUERY = 100_000;

/** Split at the pipes, and at the `;` that ends a `SET`, outside strings and comments. */
function commandsOf(text: string): string[] {
  const marked = text
    .slice(0, LONGEST_QUERY)
    .replace(QUOTED_OR_COMMENT, (found) =>
      found === '|' || found === ';' ? '\0' : found.startsWith('/') ? ' ' : found,
    );
  return marked.split('\0').map((command) => command.trim());
}

export function isSameQuery(a: { text: string } | undefined, b: { text: string } | undefined): boolean {
  return a?.text.trim() === b?.text.trim();
}

export function isAggregation(text: string): boolean {
  return commandsOf(text)
    .slice(1)
    .some((command) => AGGREGATES.test(command));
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

/** The index pattern that a query reads. PPL may leave that to the data set that is chosen. */
export function indicesOf(text: string, chosen = ''): { index: string } | { failure: Failure } {
  const source = commandsOf(text).find((command) => SOURCE.test(command));
  const list = source === undefined ? chosen : (NAME_LIST.exec(source.replace(SOURCE, ''))?.[0] ?? '');
  if (list === '') return { failure: { message: 'This query reads no index, so its rows have no neighbours.' } };
  const names = list
    .replace(/["'`]/g, '')
    .split(',')
    .map((name) => name.trim());
  const odd = names.find((name) => !INDEX_NAME.test(name) || /^\.+$/.test(name));
  return odd === undefined
    ? { index: names.join() }
    : { failure: { message: `“${odd.slice(0, 100)}” is not an index name that Vicinity searches.` } };
}

/** Whether the query may have put something else in a column than the entry's own field. */
export function rewrites(text: string, column: string): boolean {
  const name = column.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const assigned = new RegExp(
    `(?:^eval\\s|,)\\s*\`?${name}\`?\\s*=(?!=)|\\bas\\s+\`?${name}\`?\\s*(?:,|$)|%\\{(?:\\w+:)?${name}[:}]|\\(\\?<${name}>`,
    'i',
  );
  return commandsOf(text).some(
    (command) => /^(?:eval|rename|dissect|grok|parse|rex)\b/i.test(command) && assigned.test(command),
  );
}
