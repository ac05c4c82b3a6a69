// The query behind "Search in Discover".
import { fieldsBehind, isInText } from '../entries/chosen-field';
import { formOf } from '../entries/correlation-ids';
import { textOf } from '../entries/fields';
import type { Json, JsonObject } from '../entries/json';
import { inLikelyFields } from './id-query';
import { anyOf } from './queries';
import { phraseIn } from './text-queries';
import { valueQuery } from './value-query';

const LONGEST_SOUGHT = 1000;

/** Every entry that holds a value: in its field, and if it looks like an identifier, in any other too. */
export function anywhereQuery(field: string, value: Json): JsonObject {
  const text = textOf(value).slice(0, LONGEST_SOUGHT);
  const own = isInText(field)
    ? phraseIn(
        text,
        fieldsBehind(field).filter((name) => name !== field),
      )
    : valueQuery(field, value);
  return formOf(text) === 'plain' ? own : anyOf(own, inLikelyFields(text));
}
