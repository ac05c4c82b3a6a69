// Makes log text safe to look at: nothing hidden, nothing reordered.
import { textOf } from '../../entries/fields';
import type { Json } from '../../entries/json';

/** Controls, direction overrides and zero-width marks, which could hide or reorder what is shown. */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\u200B\u2028\u2029\u2060\uFEFF]/gu;
const CELL_LENGTH = 300;

function spellOut(character: string): string {
  return `⟨U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}⟩`;
}

/** For a block of text, which keeps its lines and tabs. */
export function visibleBlock(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(INVISIBLE, (found) => (found === '\n' || found === '\t' ? found : spellOut(found)));
}

/** For one line of limited length. */
export function visibleLine(text: string, length = CELL_LENGTH): string {
  const line = visibleBlock(text.slice(0, length)).replaceAll('\n', '↵').replaceAll('\t', '⇥');
  return text.length > length ? `${line}…` : line;
}

/** A string is quoted where, left bare, it would look like no value or like another type. */
export function shownText(value: Json): string {
  if (typeof value !== 'string') return textOf(value);
  const isMistakable = /^(?:true|false|null|0|—|\[\]|\{\}|)$/.test(value) || /\s/.test(`${value[0]}${value.at(-1)}`);
  return isMistakable ? `"${value}"` : value;
}
