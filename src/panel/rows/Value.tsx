import type { JSX } from 'preact';
import type { Json } from '../../entries/json';
import { shownText, visibleLine } from '../text/visible';

/** Values past this many share the last, grey colour. */
const COLOURS = 8;

export function Swatch({ rank }: { rank: number | undefined }): JSX.Element | null {
  return rank === undefined ? null : <span class="swatch" data-colour={Math.min(rank, COLOURS)} />;
}

/** One line of log text, with the first place of the sought text marked. */
export function Marked({ text, needle = '' }: { text: string; needle?: string }): JSX.Element {
  const line = visibleLine(text);
  const at = needle ? line.toLowerCase().indexOf(needle) : -1;
  if (at < 0) return <>{line}</>;
  return (
    <>
      {line.slice(0, at)}
      <mark>{line.slice(at, at + needle.length)}</mark>
      {line.slice(at + needle.length)}
    </>
  );
}

export function Value({
  value,
  isRounded,
  needle,
}: {
  value: Json | undefined;
  isRounded?: boolean;
  needle?: string;
}): JSX.Element {
  if (value === undefined)
    return (
      <span class="quiet" title="This entry has no such field">
        —
      </span>
    );
  const text = shownText(value);
  return (
    <>
      <span class={typeof value === 'string' ? 'value clipped' : 'value clipped literal'} title={visibleLine(text)}>
        <Marked text={text} needle={needle} />
      </span>
      {isRounded && (
        <span class="tag" title="The server lost digits of this number">
          rounded
        </span>
      )}
    </>
  );
}
