// The query behind Follow, which opens Discover on a value.
import { fieldsBehind, isInText } from '../entries/chosen-field';
import { formOf } from '../entries/correlation-ids';
import { textOf } from '../entries/fields';
import type { Json, JsonObject } from '../entries/json';
import { anyOf } from '../search/queries';
import { phraseIn } from '../search/text-queries';
import { valueQuery } from '../search/value-query';

const FOLLOWED_LENGTH = 1000;

/** Every entry that holds a value: in its field, and if it looks like an identifier, in any other too. */
export function followQuery(field: string, value: Json): JsonObject {
  const text = textOf(value).slice(0, FOLLOWED_LENGTH);
  const own = isInText(field)
    ? phraseIn(
        text,
        fieldsBehind(field).filter((name) => name !== field),
      )
    : valueQuery(field, value);
  return formOf(text) === 'plain' ? own : anyOf(own, phraseIn(text));
}
