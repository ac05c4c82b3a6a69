// Picks the few fields that are worth a button: who, which URL, which order. The Field box lists all the others.
import { isInText } from '../../entries/chosen-field';
import { textOf } from '../../entries/fields';
import { isLongId } from '../../entries/id-spellings';
import { namesMeasure, namesPerson, namesPlace, wordsOfName } from '../../evidence/hints';
import type { FieldSuggestion } from '../../evidence/suggestions';
import { fieldLabel, isUrl } from '../text/field-label';

export type LabelledSuggestion = Partial<FieldSuggestion> & { field: string; label: string };

const SHOWN = 3;
const WHICH = /\b(?:order|cart|job|task|session|invoice|payment)(?: (?:name|number))?$|. (?:uu)?id$/;
/** These are the same in nearly every request, differ in every line, or have no name. */
const NO_ANSWER =
  /\b(?:charset|encoding|version|protocol|format|content type|span(?: ?id)?|date|level)$|^(?:value|ids?|an?|for|from|of|to|with|in|on|by)$/;
/** One that has several values in the request answers less than the next few kinds do. */
const FOR_SEVERAL_VALUES = 2.5;

/** Lower is better. Undefined for one that is not worth a button. */
function rankOf({ field, label, value, others = 0 }: LabelledSuggestion): number | undefined {
  const [words, text] = [wordsOfName(label), value === undefined ? '' : textOf(value)];
  if (NO_ANSWER.test(words) || namesMeasure(label) || /^(?:\d{4}-\d\d-\d\d|null$|true$|false$)/i.test(text))
    return undefined;
  const rank = [
    namesPerson(label),
    isUrl(text) || /\bur[li](?: path)?$/.test(words),
    WHICH.test(words) && !namesPlace(field),
    !isInText(field) && !/^[\d.]+$/.test(text),
    isLongId(text),
  ].indexOf(true);
  return rank < 0 ? undefined : rank + (others > 0 ? FOR_SEVERAL_VALUES : 0);
}

/** No two have the same name or value. */
export function bestSuggestions(suggestions: Omit<LabelledSuggestion, 'label'>[]): LabelledSuggestion[] {
  const ranked = suggestions
    .map((each) => ({ ...each, label: fieldLabel(each.field, textOf(each.value ?? '')) }))
    .flatMap((each) => {
      const rank = rankOf(each);
      return rank === undefined ? [] : { each, rank };
    })
    .sort((a, b) => a.rank - b.rank);
  const best: LabelledSuggestion[] = [];
  for (const { each } of ranked) {
    const isLike = (other: LabelledSuggestion): boolean =>
      wordsOfName(other.label) === wordsOfName(each.label) ||
      (other.value !== undefined && each.value !== undefined && saysTheSame(textOf(other.value), textOf(each.value)));
    if (best.length < SHOWN && !best.some(isLike)) best.push(each);
  }
  return best;
}

/** A request's second URL is mostly its first again, with a query or a host. */
function saysTheSame(a: string, b: string): boolean {
  return a === b || (isUrl(a) && isUrl(b));
}
