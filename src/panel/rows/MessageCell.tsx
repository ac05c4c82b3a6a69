// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: the grid is virtual, and holds the focus
import type { JSX } from 'preact';
import type { CorrelationId } from '../../entries/correlation-ids';
import type { Entry } from '../../entries/entry';
import { readingOf } from '../../entries/reading';
import { firstTextsOf } from '../../entries/text';
import type { Row } from '../state/table';
import { counted, grouped } from '../text/format';
import { shortLogger } from '../text/short-names';
import { idLabel, shortId } from '../text/verdicts';
import { visibleBlock, visibleLine } from '../text/visible';
import type { RowStyle } from './EntryRow';
import { hiddenCauseOf, lineEndOf, rowText } from './row-text';
import { Marked } from './Value';

interface Props {
  entry: Entry;
  row: Row;
  style: RowStyle;
  /** Those that it shares with the anchor. */
  ids: CorrelationId[];
  isUnfolded: boolean;
}

const LONGEST = { line: 400, wrapped: 3000, unfolded: 20_000 };
/** A longer message says enough by itself. */
const SHORT_MESSAGE = 80;

function extrasOf(entry: Entry, names: string[], fieldsUsed: string[]): string {
  const { stored: message, level } = readingOf(entry);
  const pairs = firstTextsOf(entry).filter(
    ([name, text]) =>
      names.includes(name) &&
      !fieldsUsed.includes(name) &&
      name !== level?.field &&
      text !== '{}' &&
      !message.includes(text),
  );
  return visibleLine(
    pairs.map(([name, text]) => `${name.replace(/^.*\.(?=[^.]{5,}$)/, '')}=${text.slice(0, 60)}`).join('  '),
  );
}

export function MessageCell({ entry, row, style, ids, isUnfolded }: Props): JSX.Element {
  const { words, columns, asStored, wraps } = style;
  const times = 1 + (row.repeats?.length ?? 0);
  const { text: message, fieldsUsed } = rowText(entry, columns.varying, asStored);
  const { prefix, problem } = readingOf(entry);
  const logger = asStored ? undefined : prefix.logger;
  const cut = !asStored && !isUnfolded && message.startsWith(columns.sharedStart) ? columns.sharedStart.length : 0;
  const [first = '', ...rest] = message.slice(cut).split(/\r?\n/);
  const cause = asStored || isUnfolded ? undefined : hiddenCauseOf(entry);
  const line = visibleLine(
    (!asStored && !isUnfolded && lineEndOf(entry)) || first,
    wraps || isUnfolded ? LONGEST.wrapped : LONGEST.line,
  );
  const more = rest.join('\n');
  const marks = { words, ids: ids.map(({ text }) => text) };
  // The request's first id is named above the rows.
  const isSaid = ids.some((id) => line.includes(id.text) || id === style.related.ids[0]);
  const unseenId = isSaid ? undefined : ids[0];
  const fold = (event: MouseEvent): void => {
    event.stopPropagation();
    style.onFold(row.key);
  };
  return (
    <div role="gridcell" class={isUnfolded ? 'message unfolded' : 'message'}>
      {times > 1 && (
        <span class="tag count" title="Entries that say the same">
          × {grouped(times)}
        </span>
      )}
      {problem && <span class="problem">{visibleLine(problem)}</span>}
      {entry.piece && (
        <span
          class="tag count"
          title={entry.uncut ? 'The line was stored in parts, and is shown whole' : 'Only a part of its line'}
        >
          part {entry.piece.ordinal}
          {entry.uncut && ` of ${entry.uncut.pieces}`}
        </span>
      )}
      {cause && (
        <span data-words class="cause" title={`Root cause: ${visibleLine(cause)}`}>
          <Marked text={visibleLine(cause, LONGEST.line)} {...marks} />
        </span>
      )}
      <span
        data-words
        class={cut > 0 ? 'text continued' : 'text'}
        title={wraps ? undefined : line}
        data-extras={(line.length < SHORT_MESSAGE && extrasOf(entry, columns.extras, fieldsUsed)) || undefined}
      >
        <Marked text={line} {...marks} />
      </span>
      {rest.length > 0 && (
        <button type="button" class="link fold" tabIndex={-1} aria-expanded={isUnfolded} onClick={fold}>
          {isUnfolded ? '−' : '+'} {counted(rest.length, 'line')}
        </button>
      )}
      {unseenId && (
        <mark class="id" title={`${idLabel(unseenId)}${visibleLine(unseenId.text)}`}>
          {shortId(unseenId)}
        </mark>
      )}
      {logger && !wraps && !isUnfolded && (
        <span class="logger clipped" title={visibleLine(logger)} data-logger={visibleLine(shortLogger(logger), 60)} />
      )}
      {isUnfolded && (
        <span data-words class="more-lines">
          <Marked
            text={visibleBlock(more.slice(0, LONGEST.unfolded)) + (more.length > LONGEST.unfolded ? '…' : '')}
            {...marks}
          />
        </span>
      )}
    </div>
  );
}
