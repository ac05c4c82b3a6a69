import type { JSX } from 'preact';
import type { Json } from '../../entries/json';
import { literal } from '../../entries/patterns';
import { shownText, visibleLine } from '../text/visible';

/** Values past this many share the last, grey colour. */
const COLOURS = 8;
/** The styles show only the start of a longer id. */
const LONG_ID = 16;

export function Swatch({ rank }: { rank: number | undefined }): JSX.Element | null {
  return rank === undefined ? null : <span class="swatch" data-colour={Math.min(rank, COLOURS)} />;
}

/** Steps in the golden ratio keep any number of hues apart. Red is left to errors. */
export function serviceColour(position: number): { '--colour': string } {
  return { '--colour': `oklch(0.68 0.15 ${60 + ((190 + 173 * position) % 280)})` };
}

interface Marks {
  /** What Find seeks. Each has its own colour. */
  words?: string[];
  /** What the row shares with the anchor. */
  ids?: string[];
}

/** Text that is already safe to show, with the words and ids in it marked. */
export function Marked({ text, words = [], ids = [] }: Marks & { text: string }): JSX.Element {
  const longestFirst = words.toSorted((a, b) => b.length - a.length);
  const patterns = [...longestFirst.map(literal), ...ids.map((id) => `(?<![a-z\\d])${literal(id)}(?![a-z\\d])`)];
  const parts = patterns.length > 0 ? text.split(new RegExp(`(${patterns.join('|')})`, 'i')) : [text];
  return (
    <>
      {parts.map((part, position) => {
        if (position % 2 === 0) return part;
        const word = words.indexOf(part.toLowerCase());
        return (
          <mark
            key={position}
            class={word >= 0 ? undefined : part.length > LONG_ID ? 'id long' : 'id'}
            data-word={word < 0 ? undefined : word}
          >
            {part}
          </mark>
        );
      })}
    </>
  );
}

export function Value({
  value,
  isRounded,
  ...marks
}: Marks & { value: Json | undefined; isRounded?: boolean }): JSX.Element {
  if (value === undefined)
    return (
      <span class="absent" title="This entry has no such field">
        —
      </span>
    );
  const text = visibleLine(shownText(value));
  return (
    <>
      <span class={typeof value === 'string' ? 'value clipped' : 'value clipped literal'} title={text}>
        <Marked text={text} {...marks} />
      </span>
      {isRounded && (
        <span class="tag" title="The server lost digits of this number">
          rounded
        </span>
      )}
    </>
  );
}
