// A pattern such as `user <value> failed` finds a value by the text around it. `<method>` and `<any>` match a word each.

export const VALUE_MARK = '<value>';
export const METHOD_HOLE = '<method>';
export const ANY_HOLE = '<any>';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'TRACE', 'CONNECT'];
const IN_A_WORD = String.raw`[^\s"'()\[\]{},;=|]`;
/** Each takes a whole word and gives none of it back, so no input can make a pattern backtrack far. */
const HOLES: Record<string, string> = {
  [METHOD_HOLE]: `\\b(?:${METHODS.join('|')})\\b`,
  [ANY_HOLE]: `(?<!${IN_A_WORD})${IN_A_WORD}+(?!${IN_A_WORD})`,
};
export const HOLE = new RegExp(`(${Object.keys(HOLES).join('|')})`);

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** One side of a pattern as a regular expression. */
export function expressionFor(side: string): string {
  return side
    .split(HOLE)
    .map((piece, position) => (position % 2 ? HOLES[piece] : literal(piece)))
    .join('');
}

/** The first place of one side in a text, from `from` on. */
type Finder = (text: string, from: number) => [start: number, end: number] | undefined;

function literalFinder(side: string): Finder {
  return (text, from) => {
    const at = text.indexOf(side, from);
    return at < 0 ? undefined : [at, at + side.length];
  };
}

function holeFinder(side: string): Finder {
  const expression = new RegExp(expressionFor(side), 'g');
  return (text, from) => {
    expression.lastIndex = from;
    const found = expression.exec(text);
    return found ? [found.index, found.index + found[0].length] : undefined;
  };
}

function valueBetween(
  text: string,
  before: string,
  after: string,
  finderFor: (side: string) => Finder,
): string | undefined {
  const findOpening = finderFor(before);
  let opening = findOpening(text, 0);
  if (!opening) return undefined;
  if (after === '') return /^\S+/.exec(text.slice(opening[1]))?.[0];
  const [end] = finderFor(after)(text, opening[1] + 1) ?? [];
  if (end === undefined) return undefined;
  if (before === '') return text.slice(text.lastIndexOf(' ', end - 1) + 1, end) || undefined;
  // The nearest opening counts, as in "user unknown, so user 7 failed".
  for (let next = findOpening(text, opening[0] + 1); next && next[1] < end; next = findOpening(text, next[0] + 1))
    opening = next;
  return text.slice(opening[1], end);
}

/** The text in the place of `<value>`. A line that itself holds `<method>` or `<any>` is matched literally. */
export function patternInText(text: string, pattern: string): string | undefined {
  const [before = '', after = ''] = pattern.split(VALUE_MARK);
  const asWritten = valueBetween(text, before, after, literalFinder);
  return asWritten ?? (HOLE.test(pattern) ? valueBetween(text, before, after, holeFinder) : undefined);
}
