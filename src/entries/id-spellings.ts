// The ways in which one id is written: with or without dashes, in either case, and inside a longer word.

const UUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;
/** As AWS X-Ray and load balancers write a trace id. Services log the same 32 digits joined. */
const X_RAY = String.raw`1-[\da-f]{8}-[\da-f]{24}`;
const HEX_ID = new RegExp(String.raw`^(?:${UUID}|${X_RAY}|[\da-f]{12,128})$`, 'i');
const LONG_ID = new RegExp(String.raw`(?<![\da-z])(?:${UUID}|${X_RAY}|[\da-f]{32,128})(?![\da-z])`, 'i');
const UUID_DIGITS = 32;

/** The same for every spelling of an id. */
export function plainId(text: string): string {
  return HEX_ID.test(text) ? text.replace(/^1-|-/g, '').toLowerCase() : text;
}

/** Unset unless the id has 32 hex digits. */
export function xRayFormOf(text: string): string | undefined {
  const bare = plainId(text);
  return HEX_ID.test(text) && bare.length === UUID_DIGITS ? `1-${bare.slice(0, 8)}-${bare.slice(8)}` : undefined;
}

/** The text itself comes first. */
export function spellingsOf(text: string): string[] {
  if (!HEX_ID.test(text)) return [text];
  const bare = plainId(text);
  const shapes =
    bare.length === UUID_DIGITS ? [bare, bare.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')] : [bare];
  return [...new Set([text, ...shapes.flatMap((shape) => [shape, shape.toUpperCase()])])];
}

/** The first UUID, or run of hex digits as long, as in a W3C `traceparent` or a container's unit name. */
export function longIdIn(word: string): { text: string; at: number } | undefined {
  const found = LONG_ID.exec(word);
  return found ? { text: found[0], at: found.index } : undefined;
}

export function isLongId(text: string): boolean {
  return longIdIn(text)?.text === text;
}

/** For a quotation, in which a whole id would crowd out the words. */
export function withShortIds(text: string): string {
  return text.replace(new RegExp(LONG_ID, 'gi'), (id) => `${id.slice(0, 8)}…`);
}
