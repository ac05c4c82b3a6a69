import { chosenValue } from '../../entries/chosen-field';
import { type Entry, isRounded } from '../../entries/entry';
import { textOf } from '../../entries/fields';
import type { Json } from '../../entries/json';
import type { Notice } from '../state/notice';

export function copyValue(
  notice: Notice,
  entry: Entry,
  field: string,
  value: Json | undefined = chosenValue(entry, field),
): void {
  if (value !== undefined)
    void notice.copy(textOf(value), isRounded(entry, field) ? 'the value, which the server rounded' : 'the value');
}
