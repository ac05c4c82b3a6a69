// Entries of any size, in the shapes that can make a parser slow.
import type { JsonObject } from '../../src/entries/json';

const repeated = (piece: string, bytes: number): string => piece.repeat(Math.ceil(bytes / piece.length));
const items = (bytes: number): JsonObject[] =>
  Array.from({ length: Math.ceil(bytes / 24) }, (_, n) => ({ id: n, sku: `s${n % 97}` }));
const fields = (count: number, value: (n: number) => string): JsonObject =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`field${n}`, value(n)]));

/** Each gives a `_source` of about that many bytes. */
export const LARGE_ENTRIES: Record<string, (bytes: number) => JsonObject> = {
  'a list of small objects': (bytes) => ({ message: 'Loaded the basket', items: items(bytes) }),
  'that list as JSON in the text': (bytes) => ({ message: `Loaded ${JSON.stringify({ items: items(bytes) })}` }),
  'a list of texts as the message': (bytes) => ({ message: items(bytes / 2).map(({ id }) => `line ${id}.`) }),
  'very many fields': (bytes) => ({ message: 'Flags', ...fields(bytes / 24, (n) => `v${n}`) }),
  'those fields as JSON in the text': (bytes) => ({ message: JSON.stringify(fields(bytes / 24, (n) => `v${n}`)) }),
  'values of one repeated letter': (bytes) => fields(bytes / 20_000, (n) => repeated('Af'[n % 2] ?? '', 20_000)),
  'values of one repeated mark': (bytes) => fields(bytes / 20_000, (n) => repeated('0@. -{"\\'[n % 8] ?? '', 20_000)),
  'one long word': (bytes) => ({ message: repeated('f', bytes) }),
  'one long run of spaces': (bytes) => ({ message: `user${repeated(' ', bytes)}x` }),
  'pairs of names and values': (bytes) => ({ message: repeated('order=A-77120 total=3 ', bytes) }),
  'a stack trace': (bytes) => ({ message: `ERROR failed\n${repeated('\tat a.b.C.run(C.java:12)\n', bytes)}` }),
  'escaped quotes and line breaks': (bytes) => ({ message: `user="${repeated('a\\"\\n ', bytes)}"` }),
  'deeply nested JSON in the text': (bytes) => ({
    message: `${'{"a":'.repeat(bytes / 6)}{"user":1}${'}'.repeat(bytes / 6)}`,
  }),
  'deeply nested lists in the text': (bytes) => ({
    message: `{"message":${'['.repeat(bytes / 2)}${']'.repeat(bytes / 2)}}`,
  }),
};
