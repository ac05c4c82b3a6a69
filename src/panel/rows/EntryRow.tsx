// biome-ignore-all lint/a11y/useSemanticElements: a virtualised grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the grid holds the focus, and takes the keys

import type { JSX } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import type { Difference } from '../../compare/difference';
import { chosenValue, prefixPartOf } from '../../entries/chosen-field';
import { hasId } from '../../entries/correlation-ids';
import { type Entry, entryKey, isRounded, keysOf } from '../../entries/entry';
import type { Pointed } from '../../entries/pointing';
import { readingOf } from '../../entries/reading';
import { textInRole } from '../../entries/roles';
import type { Related } from '../../evidence/related';
import { NoticeContext } from '../state/notice';
import type { Row } from '../state/table';
import { MARKER_KEY } from '../state/table';
import { patternText, usualText, whereText } from '../text/comparison';
import { counted, duration, fullTime, signedDuration, wallClock } from '../text/format';
import { type ShortNames, shortThread } from '../text/short-names';
import { visibleLine } from '../text/visible';
import { tieText } from '../text/wording';
import { type Columns, laneOf, sourceIn, threadOf } from './columns';
import { copyValue } from './copy-value';
import { FindValue } from './FindValue';
import { MessageCell } from './MessageCell';
import { Marked, Swatch, serviceColour, Value } from './Value';

/** What is the same for every row. */
export interface RowStyle {
  columns: Columns;
  mainField: string;
  timeZone?: string;
  showsDate: boolean;
  wraps: boolean;
  asStored: boolean;
  showsDeltas: boolean;
  shortSources: ShortNames['names'];
  /** In the request's view: its services, which each have a colour. */
  services?: string[];
  words: string[];
  related: Related;
  onClick: (row: Row, event: MouseEvent) => void;
  onTake: () => void;
  onFold: (key: string) => void;
}

interface Props {
  id: string;
  row: Row;
  position: number;
  style: RowStyle;
  measure?: (element: HTMLElement | null) => void;
  /** The place of its value among the values, for its colour. */
  rank?: number;
  isCentre: boolean;
  isActive: boolean;
  isMatch: boolean;
  isUnfolded: boolean;
  pointed?: Pointed;
}

function FieldCell({
  entry,
  field,
  style,
  rank,
}: Pick<Props, 'style' | 'rank'> & { entry?: Entry; field: string }): JSX.Element {
  const notice = useContext(NoticeContext);
  const value = entry && chosenValue(entry, field);
  const copy = (event: MouseEvent): void => {
    event.stopPropagation();
    if (entry) copyValue(notice, entry, field);
  };
  return (
    <div role="gridcell" class={value === undefined ? 'field empty' : 'field'}>
      {field === style.mainField && value !== undefined && <Swatch rank={rank} />}
      {entry && <Value value={value} isRounded={isRounded(entry, field)} words={style.words} />}
      {value !== undefined && (
        <button type="button" class="copy" tabIndex={-1} aria-label="Copy value" title="Copy value" onClick={copy} />
      )}
    </div>
  );
}

function ThreadCell({ entry, streams }: { entry?: Entry; streams: string[] }): JSX.Element {
  const [thread, stream = ''] = entry ? [threadOf(entry), laneOf(entry)] : [];
  return (
    <div role="gridcell" class="thread clipped">
      {thread && (
        <span data-colour={streams.indexOf(stream)} title={visibleLine(thread)}>
          {visibleLine(shortThread(thread))}
        </span>
      )}
    </div>
  );
}

/** It takes no click, since there is no entry to open. */
function GhostRow({ missing }: { missing: Difference }): JSX.Element {
  const { entry, others } = missing;
  const more = others.length > 0 ? ` (and ${counted(others.length, 'more step')})` : '';
  const text = [whereText(missing), patternText(entry)].filter(Boolean).join(': ');
  return (
    <div role="gridcell" class="ghost clipped" title={text} onClick={(event) => event.stopPropagation()}>
      <strong>Missing here{more}</strong> {text}
    </div>
  );
}

function drawRow(props: Props): JSX.Element {
  const { id, row, position, style, measure, rank, isCentre, isActive, isMatch, isUnfolded, pointed } = props;
  const { entry, time, distance, delta, gap, usualGap, missing, isExtra, isTied } = row;
  const { timeZone, words, columns, related } = style;
  const isMarker = row.key === MARKER_KEY;
  const { date, clock } = wallClock(time.ms, timeZone);
  const exactTime = fullTime(time, timeZone);
  const { level, severity } = entry ? readingOf(entry) : {};
  const source = (entry && sourceIn(entry, columns)) ?? '';
  const writer = visibleLine((entry && style.services && textInRole(entry, 'pod')) ?? source);
  const shared = entry ? related.ids.filter((each) => hasId(entry, each)) : [];
  // An id in the prefix has its own column, and its digits may stand in the words by chance.
  const ids = shared.filter(({ field }) => !prefixPartOf(field));
  // A long window's rows may lack the field that holds the id.
  const isRelated = !isCentre && entry && (shared.length > 0 || keysOf(related.entries).has(entryKey(entry)));
  return (
    <div
      // A new function each time, since a reused element now stands for another row.
      ref={measure && ((element) => measure(element))}
      id={id}
      role="row"
      class={`row${isActive ? ' active' : ''}${isMatch ? ' match' : ''}`}
      aria-rowindex={position + 2}
      aria-current={isCentre ? (isMarker ? 'time' : 'true') : undefined}
      data-index={position}
      data-doc-id={isMarker ? undefined : entry?.id}
      data-doc-index={isMarker ? undefined : entry?.index}
      data-tied={isTied ? '' : undefined}
      data-related={isRelated ? '' : undefined}
      data-severity={severity}
      data-gap={gap && duration(gap)}
      data-missing={missing && ''}
      onClick={(event) => style.onClick(row, event)}
    >
      <div role="gridcell" class="distance" title={[exactTime, writer].filter(Boolean).join(' · ')}>
        {isRelated && <span class="unseen">related </span>}
        {isTied && (
          <span class="tag" title={tieText(row)}>
            tied
          </span>
        )}
        {isExtra && (
          <span class="tag extra" title="The usual request lacks this step">
            extra
          </span>
        )}
        {isCentre ? `▶ this ${entry ? 'entry' : 'time'}` : signedDuration(distance)}
      </div>
      <div role="gridcell" class="time" title={exactTime}>
        {style.showsDate ? `${date} ${clock}` : clock}
      </div>
      {style.showsDeltas && (
        <div role="gridcell" class="delta" title="Time since the previous row">
          {delta !== undefined && `Δ ${duration(delta)}`}
        </div>
      )}
      {columns.fields.map(([field]) => (
        <FieldCell key={field} entry={entry} field={field} style={style} rank={rank} />
      ))}
      {columns.levelWidth > 0 && (
        <div role="gridcell" class="level clipped">
          {visibleLine(level?.name ?? '', 20)}
        </div>
      )}
      {columns.sourceRole && (
        <div role="gridcell" class="source clipped" title={writer}>
          {style.services?.includes(source) && (
            <span class="swatch service" style={serviceColour(style.services.indexOf(source))} />
          )}
          <Marked
            text={visibleLine(style.shortSources.get(source) ?? source)}
            words={words}
            ids={ids.map(({ text }) => text)}
          />
        </div>
      )}
      {columns.threadWidth > 0 && <ThreadCell entry={entry} streams={columns.streams} />}
      {entry ? (
        <MessageCell entry={entry} row={row} style={style} ids={ids} isUnfolded={isUnfolded} />
      ) : (
        <div role="gridcell" />
      )}
      {gap && (
        <div role="gridcell" class="gap">
          {duration(gap)} with nothing logged{usualGap !== undefined && `, ${usualText(usualGap)}`}
        </div>
      )}
      {missing && <GhostRow missing={missing} />}
      {pointed && (
        <div role="gridcell" class="offered">
          <FindValue pointed={pointed} onTake={style.onTake} />
        </div>
      )}
    </div>
  );
}

/** Scrolling and growing leave most rows as they were, and those are not drawn again. */
export function EntryRow(props: Props): JSX.Element {
  const { row, ...others } = props;
  return useMemo(() => drawRow(props), [...Object.values(others), ...Object.values(row)]);
}
