import { type EntryFields, leavesOf, textOf } from '../entries/fields';
import { listOf } from '../entries/json';
import { ROLES, SOURCE_ROLES } from '../entries/roles';

/** A text is searched for identifiers up to this length. */
const TEXT_LENGTH = 20_000;
const MOST_IDENTIFIERS = 12;

/** These say where a line was logged, which all its neighbours from there share. They link nothing. */
const WHERE_LOGGED =
  /^(?:_|@|(?:agent|beat|cloud|container|data_stream|docker|ecs|elastic_agent|host|input|k8s|kubernetes|observer|orchestrator|process|resource|service)\.|log\.(?:file|offset|origin|logger))/;
const PLACE_FIELDS = new Set<string>([...SOURCE_ROLES, 'thread' as const].flatMap((role) => ROLES[role]));
const TIME_OR_MEASURE = /^(?:\d{4}-\d\d-\d\d(?:T.*)?|\d+\.\d+[a-z]*|v?\d+\.\d+\.\d+|\d+(?:[nuµm]?s|[kmg]i?b))$/i;

export interface Identifier {
  text: string;
  /** Where the entry holds it. */
  field: string;
}

/** The texts of an entry that speak of what happened, by field. */
export function tellingTexts(entry: EntryFields): [field: string, text: string][] {
  return [...leavesOf(entry)].flatMap(([field, value]) => {
    if (field !== '@message' && (WHERE_LOGGED.test(field) || PLACE_FIELDS.has(field))) return [];
    // A bare number is a size or a duration, unless its name says otherwise.
    const items = listOf(value).filter((item) => typeof item !== 'number' || /(?:id|number|no)$/i.test(field));
    return items.map((item): [string, string] => [field, textOf(item).slice(0, TEXT_LENGTH)]);
  });
}

export function looksLikeIdentifier(word: string): boolean {
  return word.length >= 5 && word.length <= 200 && /\d|.@./.test(word) && !TIME_OR_MEASURE.test(word);
}

/** The words of an entry that could name one order, user or request. The longest come first. */
export function identifiersOf(entry: EntryFields): Identifier[] {
  const found = new Map<string, Identifier>();
  for (const [field, whole] of tellingTexts(entry)) {
    const withoutClocks = whole.replace(/\d\d:\d\d:\d\d[.,\d]*Z?/g, ' ');
    for (const [text] of withoutClocks.matchAll(/[A-Za-z\d]+(?:[_.@-][A-Za-z\d]+)*/g)) {
      if (looksLikeIdentifier(text) && !found.has(text)) found.set(text, { text, field });
    }
  }
  return [...found.values()].sort((a, b) => b.text.length - a.text.length).slice(0, MOST_IDENTIFIERS);
}

/** Whether a word stands in a text, and not merely as part of a longer word. */
export function mentions(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && word !== ''; at = text.indexOf(word, at + word.length)) {
    if (!/[A-Za-z\d]/.test((text[at - 1] ?? '') + (text[at + word.length] ?? ''))) return true;
  }
  return false;
}
