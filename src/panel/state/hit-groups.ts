// Counts Every hit's lines by the chosen field's value, by how their requests open, or by their root cause.

import type { Entry } from '../../entries/entry';
import { linePatternOf, templateIn } from '../../entries/line-pattern';
import { readingOf } from '../../entries/reading';
import { statedServiceOf } from '../../entries/service';
import { tallyBy } from '../../entries/tally';
import { firstLine } from '../../entries/text';
import { fieldLabel } from '../text/field-label';
import { grouped } from '../text/format';
import { isGuess } from '../text/verdicts';
import { shownText } from '../text/visible';
import { bestValue, causeOfHit, type HitSummary, requestOfHit } from './hit-summary';

export type Grouping = 'value' | 'opening' | 'cause';

/** In the order in which they are listed. A guess is never added to a fact. */
const KINDS = ['fact', 'guess', 'none'] as const;

export interface HitGroup {
  id: string;
  kind: (typeof KINDS)[number];
  /** The text itself where all its hits have the same, and else their template. */
  text: string;
  lines: [HitSummary, ...HitSummary[]];
}

type Membership = Pick<HitGroup, 'kind' | 'text'> & { template: string };

const byTemplate = (text: string): Membership => ({ kind: 'fact', text: firstLine(text), template: templateIn(text) });

/** A hit that was not fully looked up belongs to no group, unless it has something to be counted by. */
function membershipOf(line: HitSummary, grouping: Grouping): Membership | undefined {
  const anchor = line.table?.result.anchor;
  if (!anchor) return undefined;
  // A hit that names no exception is its own cause.
  if (grouping === 'cause') return byTemplate(causeOfHit(line) ?? readingOf(anchor).message);
  const [best, opening] = [bestValue(line), requestOfHit(line)?.first];
  if (grouping === 'opening' && opening) return byTemplate(readingOf(opening).message);
  if (grouping === 'value' && best)
    return { kind: isGuess(best) ? 'guess' : 'fact', text: shownText(best.value), template: best.valueId };
  return line.incomplete
    ? undefined
    : { kind: 'none', text: grouping === 'value' ? 'No value' : 'No known request', template: '' };
}

/** Within each kind, the largest comes first. */
export function groupsOf(lines: HitSummary[], grouping: Grouping): HitGroup[] {
  const groups = new Map<string, HitGroup>();
  for (const line of lines) {
    const membership = membershipOf(line, grouping);
    if (!membership) continue;
    const { kind, text, template } = membership;
    const id = `${kind} ${template}`;
    const group = groups.get(id);
    if (group) group.lines.push(line);
    else groups.set(id, { id, kind, text, lines: [line] });
    if (group && group.text !== text && grouping !== 'value') group.text = template;
  }
  return [...groups.values()].sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || b.lines.length - a.lines.length,
  );
}

/** A hit with the message pattern that most of the group have. */
export function typicalHitOf({ lines }: HitGroup): Entry | undefined {
  const anchors = lines.flatMap(({ table }) => table?.result.anchor ?? []);
  const patternOf = (anchor: Entry): string => `${statedServiceOf(anchor)} ${linePatternOf(anchor).text}`;
  const [[commonest] = []] = [...tallyBy(anchors, patternOf)].sort(([, a], [, b]) => b - a);
  return anchors.find((anchor) => patternOf(anchor) === commonest);
}

export function groupingName(grouping: Grouping, field: string): string {
  return { value: fieldLabel(field), opening: 'opening line', cause: 'root cause' }[grouping];
}

/** As in "12 of 53". */
export function shareText({ lines }: HitGroup, total: number): string {
  return `${grouped(lines.length)} of ${grouped(total)}`;
}

/** How sure a value's group is. */
export function certaintyText({ kind, lines }: HitGroup): string | undefined {
  const linked = lines.filter((line) => bestValue(line)?.verdict === 'linked').length;
  return kind === 'guess' ? 'only a guess' : linked > 0 ? `${grouped(linked)} linked` : undefined;
}
