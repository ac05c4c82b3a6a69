// The request beside a usual one, step by step and oldest first, as a diff is read.

import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Compared, StepPair } from '../../compare/comparison';
import { type Entry, entryKey } from '../../entries/entry';
import { withShortIds } from '../../entries/id-spellings';
import { readingOf } from '../../entries/reading';
import { serviceOf } from '../../entries/service';
import { nanosBetween } from '../../entries/time';
import { type Clock, timeText } from '../text/comparison';
import { duration } from '../text/format';
import { lineText } from '../text/request';
import { shortSources } from '../text/short-names';
import { visibleLine } from '../text/visible';

const SIDES = ['own', 'usual'] as const;
const SERVICE_WIDTH = 18;

export function SideBySide({
  compared: { pairs, differences },
  clock,
}: {
  compared: Compared;
  clock: Clock;
}): JSX.Element {
  const box = useRef<HTMLElement>(null);
  const entries = { own: pairs.flatMap(({ own }) => own ?? []), usual: pairs.flatMap(({ usual }) => usual ?? []) };
  const services = [...new Set([...entries.own, ...entries.usual].flatMap((entry) => serviceOf(entry) ?? []))];
  const { names } = shortSources(services, SERVICE_WIDTH);
  const slow = new Set(
    differences.flatMap((each) => (each.gap ? [each, ...each.others].map(({ entry }) => entryKey(entry)) : [])),
  );
  const [first] = differences;
  const isFirst = (pair: StepPair): boolean =>
    SIDES.some((side) => first && pair[side] && entryKey(pair[side]) === entryKey(first.entry));
  useLayoutEffect(() => box.current?.querySelector('[data-first]')?.scrollIntoView({ block: 'center' }), [pairs]);

  const cellsOf = (entry: Entry | undefined, side: keyof StepPair): JSX.Element => {
    if (!entry) return <td colSpan={3} class="absent" />;
    const before = entries[side][entries[side].indexOf(entry) - 1];
    const service = serviceOf(entry) ?? '';
    return (
      <>
        <td class={slow.has(entryKey(entry)) ? 'delta slow' : 'delta'}>
          {before && `+${duration(nanosBetween(before, entry))}`}
        </td>
        <td class="source clipped">{visibleLine(names.get(service) ?? service)}</td>
        <td class="line clipped" title={lineText(entry)} data-severity={readingOf(entry).severity}>
          {withShortIds(lineText(entry))}
        </td>
      </>
    );
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section ref={box} class="side-by-side" aria-label="Side by side" tabIndex={0}>
      <table>
        <colgroup>
          {SIDES.flatMap((side) => ['delta', 'source', ''].map((name) => <col key={side + name} class={name} />))}
        </colgroup>
        <thead>
          <tr>
            <th colSpan={3}>This request</th>
            <th colSpan={3}>A usual one, from {timeText(entries.usual[0]?.ms ?? 0, clock)}</th>
          </tr>
        </thead>
        <tbody>
          {pairs.map((pair, at) => (
            <tr
              key={at}
              data-only={pair.own && pair.usual ? undefined : pair.own ? 'own' : 'usual'}
              data-first={isFirst(pair) ? '' : undefined}
            >
              {cellsOf(pair.own, 'own')}
              {cellsOf(pair.usual, 'usual')}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
