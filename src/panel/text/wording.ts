// What the panel says about an answer, on screen and in exports alike.

import { chosenValue, isPresent } from '../../entries/chosen-field';
import { DIRECTIONS, type Direction } from '../../entries/entry';
import { DAY, NANOS_PER_MS, nanosBetween, SECOND } from '../../entries/time';
import { centreOf, type Ending, gapsOf } from '../../lookup/answer';
import { NARROWED_REACH, reachOf } from '../../lookup/question';
import type { RankedValue } from '../../lookup/values';
import type { Table } from '../state/table';
import { counted, duration, entries, grouped } from './format';
import { visibleLine } from './visible';

const IDENTIFIER_SHOWN = 12;

export function distanceText({ distance, side }: Pick<RankedValue, 'distance' | 'side'>): string {
  return distance === 0 ? 'at the same time' : `${duration(distance)} ${side}`;
}

export function evidenceText({ evidence, side }: RankedValue): string {
  switch (evidence.kind) {
    case 'own':
      return 'this entry’s own value';
    case 'mentioned':
      return `also appears in this entry’s ${visibleLine(evidence.field)}`;
    case 'shared': {
      const { identifier, others, atLeast } = evidence;
      const name = identifier.length > IDENTIFIER_SHOWN ? `${identifier.slice(0, 8)}…` : identifier;
      const rivals = `, as ${others === 1 ? 'does' : 'do'} ${atLeast ? 'at least ' : ''}${counted(others, 'other value')}`;
      return `shares ${name} with this entry${others > 0 ? rivals : ''}`;
    }
    case 'around':
      return 'close in time only; logged before and after';
    case 'aside':
      return `close in time only; logged only ${side === 'older' ? 'before' : 'after'}`;
    case 'near':
      return 'close in time only';
  }
}

function instantName(span: number): string {
  if (span >= DAY * NANOS_PER_MS) return 'on this day';
  if (span >= SECOND * NANOS_PER_MS) return 'in this second';
  return span === NANOS_PER_MS ? 'in this millisecond' : 'at this instant';
}

export function orderText({ rows, cuts }: Table): string {
  const tied = rows.filter((row) => row.isTied).length;
  if (tied === 0) return 'order exact';
  const parts = cuts.map(({ shown, total, atLeast, span }) => {
    return `${grouped(shown)} of ${atLeast ? 'at least ' : ''}${entries(total)} ${instantName(span)}`;
  });
  const rest = tied - cuts.reduce((sum, { shown }) => sum + shown, 0);
  return `${[...parts, ...(rest > 0 ? [`${entries(rest)} tied`] : [])].join(', ')}; their order is unknown`;
}

/** Why entries that were asked for may be missing, or undefined if none can be. */
export function incompleteness({ answer, endings }: Table): string | undefined {
  const reasons = [
    ...gapsOf(answer),
    ...DIRECTIONS.flatMap((direction) => {
      const { failure } = answer[direction];
      if (failure) return `The search for ${direction} entries failed.`;
      if (endings[direction] === 'budget') return `The scan of ${direction} entries stopped at its budget.`;
      return endings[direction] === 'open' ? `Not all ${direction} entries were loaded.` : [];
    }),
  ];
  return reasons.length > 0 ? reasons.join(' ') : undefined;
}

export function summaryText(table: Table): string {
  const { rows } = table;
  const [newest, oldest] = [rows[0], rows.at(-1)];
  const reach = [
    oldest?.distance && `${duration(oldest.distance)} older`,
    newest?.distance && `${duration(newest.distance)} newer`,
  ].filter(Boolean);
  const order = orderText(table);
  const verdict = incompleteness(table) ? ['incomplete', order !== 'order exact' && order] : [order];
  return [counted(rows.length - 1, 'neighbour'), reach.join(' to '), ...verdict].filter(Boolean).join(' · ');
}

/** What ended a side, where that is not simply its count. */
export function endingText({ question, answer, endings }: Table, direction: Direction): string | undefined {
  const reach = reachOf(question, answer.narrowing, direction) ?? 0;
  const within = reach === NARROWED_REACH ? '24 hours' : duration((question.withinMs ?? reach) * NANOS_PER_MS);
  const { cursor, skipped, entries: passed } = answer[direction];
  const centre = centreOf(question, answer);
  const scanned = `Looked through ${entries(skipped + passed.length)}, to ${duration(centre && cursor ? nanosBetween(centre, cursor) : 0)} ${direction}`;
  const afterScan = skipped > 0 ? ` (${entries(skipped)} passed over)` : '';
  const texts: Record<Ending, string | undefined> = {
    count:
      question.withinMs === undefined ? undefined : `Stopped at the count of ${grouped(question.counts[direction])}`,
    end: `No ${direction} entries${afterScan}`,
    within: `No more within ${within}${afterScan}`,
    reach: `${passed.length > 0 ? 'No more' : 'None'} within ${within}${afterScan}`,
    budget: scanned,
    fault: `Some ${direction} entries could not be read`,
    open: skipped > 0 ? scanned : undefined,
  };
  return texts[endings[direction]];
}

/** Said when a complete window holds no value of the chosen field. */
export function absenceText(table: Table): string | undefined {
  const { question, rows, centreAt } = table;
  const neighbours = rows.filter((_, position) => position !== centreAt);
  const hasValue = neighbours.some(({ entry }) => entry && isPresent(chosenValue(entry, question.field)));
  if (!question.field || question.onlyWithField || hasValue || neighbours.length === 0 || incompleteness(table))
    return undefined;
  return neighbours.length === 1
    ? 'This one neighbour does not have it.'
    : `None of these ${grouped(neighbours.length)} has it.`;
}
