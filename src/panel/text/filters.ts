// The filters in force, in words.
import { dig, isObject, type Json, listOf, stringifyExact } from '../../entries/json';
import { NANOS_PER_MS } from '../../entries/time';
import type { Table } from '../state/table';
import { duration } from './format';
import { shownText, visibleLine } from './visible';

/** One of Kibana's filter pills. The usual one names a field and a value, and any other is given as its query. */
function pillText(query: Json): string {
  const [negated, ...others] = listOf(dig(query, 'bool', 'must_not'));
  if (negated && others.length === 0 && Object.keys(dig(query, 'bool') ?? {}).length === 1)
    return `NOT ${pillText(negated)}`;
  const phrase = dig(query, 'match_phrase');
  const [field, value] = Object.entries(isObject(phrase) ? phrase : {})[0] ?? [];
  return field ? `${field}: ${shownText(dig(value, 'query') ?? value ?? null)}` : stringifyExact(query);
}

export function filterTexts({ question, result, source }: Table): string[] {
  const { same, has, hidden, words } = result.narrowing;
  const quoted = (texts: string[], joiner: string): string => texts.map((text) => `“${text}”`).join(joiner);
  return [
    question.onlyRelated && 'only this request',
    ...source.filters.map((query) => `Kibana’s filter ${pillText(query)}`),
    ...same.map(({ field, value }) => `${field} is ${shownText(value)}`),
    has && `only entries with ${has}`,
    words?.wanted.length && `only entries that contain ${quoted(words.wanted, ' or ')}`,
    words?.unwanted.length && `no entries that contain ${quoted(words.unwanted, ' or ')}`,
    hidden.length > 0 && `no entries like ${quoted(hidden, ' or ')}`,
    question.withinMs !== undefined && `within ${duration(question.withinMs * NANOS_PER_MS)}`,
  ].flatMap((text) => (text ? visibleLine(text) : []));
}
