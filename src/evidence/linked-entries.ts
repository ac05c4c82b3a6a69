import { fieldsBehind, isInText } from '../entries/chosen-field';
import { DIRECTIONS, type Direction, distinctEntries, type Entry, signOf } from '../entries/entry';
import { textOf } from '../entries/fields';
import type { Json, JsonObject } from '../entries/json';
import { ROLES } from '../entries/roles';
import { filterFor, matchesNarrowing, type Narrowing, valueQuery } from '../search/narrowing';
import { allOf, anyOf } from '../search/queries';
import type { Connection, Page, PageReader } from '../search/reader';
import { SearchError } from '../search/search';
import { type Identifier, looksLikeIdentifier } from './identifiers';

export const IDENTIFIERS_SEARCHED = 3;
const ENTRIES_A_SIDE = 20;
const FOLLOWED_LENGTH = 1000;

export interface LinkRequest {
  identifiers: Identifier[];
  ms: number;
  reachMs: number;
  narrowing: Narrowing & { has: string };
}

/** Entries that have the chosen field and may share an identifier with the anchor, in or outside the window. */
export interface Links {
  entries: Entry[];
  /** Identifiers for which every such entry within reach was seen. */
  exhausted: string[];
  gaps: string[];
}

/** With no fields named, the engine looks in the index's default fields, as Kibana's search bar does. */
function phraseIn(text: string, fields?: readonly string[]): JsonObject {
  return { multi_match: { query: text, type: 'phrase', lenient: true, ...(fields ? { fields: [...fields] } : {}) } };
}

/** Every entry that holds a value: in its field, and if it looks like an identifier, in any other too. */
export function followQuery(field: string, value: Json): JsonObject {
  const text = textOf(value).slice(0, FOLLOWED_LENGTH);
  const own = isInText(field)
    ? phraseIn(
        text,
        fieldsBehind(field).filter((name) => name !== field),
      )
    : valueQuery(field, value);
  return looksLikeIdentifier(text) ? anyOf(own, phraseIn(text)) : own;
}

/** One wave: for each identifier, the nearest entries on each side. A common one cannot crowd out a rare one. */
export async function readLinks(request: LinkRequest, reader: PageReader, connection: Connection): Promise<Links> {
  const { identifiers, ms, reachMs, narrowing } = request;
  const filter = await filterFor(narrowing, connection);
  const readSide = (identifier: Identifier, direction: Direction): Promise<Page> => {
    const range = reader.within(direction === 'newer' ? ms + 1 : ms, ms + signOf(direction) * reachMs);
    const read = (query: JsonObject): Promise<Page> =>
      reader.page({ query: allOf(range, filter, query), direction, size: ENTRIES_A_SIDE });
    // `^` and `*` mean a boost and a wildcard in this list.
    const likely = [identifier.field, ...ROLES.message, ...fieldsBehind(narrowing.has)].filter(
      (name) => !/[*^]/.test(name),
    );
    const inLikely = phraseIn(identifier.text, [...new Set(likely)]);
    return read(anyOf(inLikely, phraseIn(identifier.text))).catch((error: unknown) => {
      // An index with thousands of fields refuses to look in all of them.
      if (error instanceof SearchError && /too.many/i.test(error.message)) return read(inLikely);
      throw error;
    });
  };
  const found = await Promise.all(
    identifiers.map((identifier) => Promise.all(DIRECTIONS.map((direction) => readSide(identifier, direction)))),
  );
  const isWhole = (page: Page): boolean => !page.full && page.gaps.length === 0;
  return {
    entries: distinctEntries(found.flat().flatMap(({ entries }) => entries)).filter((entry) =>
      matchesNarrowing(entry, narrowing),
    ),
    exhausted: identifiers.filter((_, position) => found[position]?.every(isWhole)).map(({ text }) => text),
    gaps: [...new Set(found.flat().flatMap(({ gaps }) => gaps))],
  };
}
