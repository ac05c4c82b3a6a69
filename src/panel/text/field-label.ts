// A chosen field's name for people. The Field box holds its exact form, such as `message:user` or `<method> <value>`.
import { splitKey } from '../../entries/chosen-field';
import { HOLE, METHOD_HOLE, VALUE_MARK } from '../../entries/patterns';

/** These say nothing without the part before them. */
const GENERIC = /^(?:id|name|path|key|type|value|code|address|text|full|original)$/i;

export function isUrl(value: string): boolean {
  return /^(?:https?:\/)?\/[\w~]/.test(value);
}

function patternLabel(pattern: string, value: string): string {
  const [before = ''] = pattern.split(VALUE_MARK);
  if (isUrl(value) || new RegExp(`${METHOD_HOLE}\\W*$`).test(before)) return 'URL';
  if (/^[1-5]\d\d$/.test(value)) return 'status';
  const words =
    before
      .split(HOLE)
      .at(-1)
      ?.match(/\p{L}[\p{L}_-]*/gu) ?? [];
  return words.slice(GENERIC.test(words.at(-1) ?? '') ? -2 : -1).join(' ') || 'value';
}

export function fieldLabel(field: string, value = ''): string {
  if (field.includes(VALUE_MARK)) return patternLabel(field, value);
  const parts = (splitKey(field)?.[1] ?? field).split('.');
  return parts.slice(parts.length <= 2 || GENERIC.test(parts.at(-1) ?? '') ? -2 : -1).join('.');
}
