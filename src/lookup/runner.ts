import { chosenValue, isPresent } from '../entries/chosen-field';
import { DIRECTIONS, type Direction, refOf, type Sides, sortPositionOf } from '../entries/entry';
import { DAY } from '../entries/time';
import { firstOfEach } from '../evidence/evidence';
import { type Extent, VALUES_TRACED } from '../evidence/extents';
import { identifiersOf } from '../evidence/identifiers';
import { IDENTIFIERS_SEARCHED } from '../evidence/linked-entries';
import { SPARE_ENTRIES } from '../neighbours/millisecond';
import type { SideRequest } from '../neighbours/side';
import type { Origin } from '../neighbours/window';
import { failureOf } from '../search/search';
import {
  type Answer,
  carriedOver,
  centreOf,
  emptyAnswer,
  endingOf,
  extendSide,
  linkReach,
  linksAsked,
  projectionOf,
} from './answer';
import type { JobRunner, WindowRequest } from './jobs';
import { limitOf, type Question } from './question';
import { sightingsIn } from './values';

/** Up to this many a side come whole, so that any field can be chosen with no new search. */
export const WHOLE_COUNT = 50;
/** A side of up to this many is read in one step. A longer one starts with a short step, which is soon on screen. */
const ONE_STEP = 500;
const FIRST_STEP = 200;
const STEP = 1000 - SPARE_ENTRIES;
const SPAN_MARGIN = 3;

/** Reads what a question asks for in steps, and reports the answer after each. */
export class LookupRunner {
  answer: Answer;

  constructor(
    private readonly load: JobRunner,
    private readonly question: Question,
    private readonly signal: AbortSignal,
    earlier?: Answer,
    private readonly report: (answer: Answer) => void = () => undefined,
  ) {
    const foreignEntry = 'time' in question.centre ? question.centre.foreignEntry : undefined;
    this.answer = earlier ? carriedOver(earlier, question) : emptyAnswer(question, foreignEntry);
  }

  async run(): Promise<Answer> {
    await this.readRows();
    await this.readWholeAnchor();
    await Promise.all([this.readLinks(), this.readExtents()]);
    return this.answer;
  }

  async readRows(): Promise<Answer> {
    const { centre, scope } = this.question;
    if ('entry' in centre && !this.answer.anchor && (scope.length > 0 || centre.entry.ms === undefined)) {
      this.update(emptyAnswer(this.question, await this.load('entry', centre.entry, this.signal)));
    }
    // Sides that start at the centre share its search. Even one with a count of 0 can show that the anchor is tied.
    const unread = DIRECTIONS.filter((direction) => {
      const { cursor, next } = this.answer[direction];
      return !cursor && (next === 'more' || this.isOpen(direction));
    });
    const needsAnchor = 'entry' in centre && !this.answer.anchor;
    const first =
      needsAnchor || unread.some((direction) => this.isOpen(direction)) ? this.step(this.origin, unread) : [];
    await Promise.all(
      DIRECTIONS.map(async (direction) => {
        let stalled = unread.includes(direction) ? await first : [];
        while (!stalled.includes(direction) && this.isOpen(direction)) {
          const { cursor } = this.answer[direction];
          stalled = await this.step(cursor ? { cursor } : this.origin, [direction]);
        }
      }),
    );
    return this.answer;
  }

  private get origin(): Origin {
    const { centre } = this.question;
    if ('time' in centre) return { time: centre.time };
    return this.answer.anchor ? { cursor: sortPositionOf(this.answer.anchor) } : { entry: centre.entry };
  }

  private update(changes: Partial<Answer>): void {
    this.signal.throwIfAborted();
    this.answer = { ...this.answer, ...changes };
    this.report(this.answer);
  }

  private isOpen(direction: Direction): boolean {
    return endingOf(this.question, this.answer, direction) === 'open';
  }

  private requestFor(direction: Direction): SideRequest {
    const { entries, skipped, cursor } = this.answer[direction];
    const missing = this.question.counts[direction] - entries.length;
    // Where entries are being passed over, pages grow, so that a long scan takes few requests.
    const wanted = Math.max(missing, skipped * 4);
    const count = Math.min(wanted, missing > ONE_STEP && entries.length + skipped < FIRST_STEP ? FIRST_STEP : STEP);
    const centreMs = centreOf(this.question, this.answer)?.ms ?? 0;
    // The rows so far show how dense the logs are, which saves trying a range that is too narrow.
    const msPerRow = cursor ? Math.abs(cursor.ms - centreMs) / Math.max(1, entries.length + skipped) : 0;
    const likelySpan = Math.min(DAY, Math.ceil(SPAN_MARGIN * count * msPerRow));
    return { count, likelySpan, limit: limitOf(this.question, this.answer.narrowing, direction, centreMs) };
  }

  /** Returns the sides that must not be pressed further: a struggling cluster is not asked again unbidden. */
  private async step(origin: Origin, directions: Direction[]): Promise<Direction[]> {
    const sides: Partial<Sides<SideRequest>> = {};
    for (const direction of directions) sides[direction] = this.requestFor(direction);
    const isLong = Object.values(sides).some(({ count }) => count > WHOLE_COUNT);
    const request: WindowRequest = {
      origin,
      sides,
      narrowing: this.answer.narrowing,
      only: isLong ? projectionOf(this.question, this.answer) : undefined,
    };
    const window = await this.load('window', request, this.signal);
    const changes: Partial<Answer> = { anchor: this.answer.anchor ?? window.anchor };
    for (const direction of directions) {
      changes[direction] = extendSide(this.answer[direction], window[direction], sides[direction]?.limit);
    }
    this.update(changes);
    return directions.filter((direction) => {
      const { gaps, cursor, next } = window[direction];
      return gaps.length > 0 || (!cursor && next === 'more');
    });
  }

  private async readWholeAnchor(): Promise<void> {
    const { anchor } = this.answer;
    if (anchor && !anchor.whole) this.update({ anchor: await this.load('entry', refOf(anchor), this.signal) });
  }

  private async readExtents(): Promise<void> {
    const { field } = this.question;
    const { anchor, extents } = this.answer;
    if (!anchor || !field || isPresent(chosenValue(anchor, field))) return;
    const nearest = firstOfEach(sightingsIn(this.question, this.answer)).slice(0, VALUES_TRACED);
    const isKnown = extents?.field === field && nearest.every(({ key }) => extents.byValue.has(key));
    if (isKnown || nearest.length < 2) return;
    const request = { anchor: sortPositionOf(anchor), field, values: nearest.map(({ value }) => value) };
    // They only sort values that have no other evidence, so the answer stands without them.
    const found = await this.load('extents', request, this.signal).catch((): Extent[] => []);
    this.update({ extents: { field, byValue: new Map(nearest.map(({ key }, at) => [key, found[at] ?? 'unknown'])) } });
  }

  private async readLinks(): Promise<void> {
    const { question } = this;
    const { anchor, narrowing, links } = this.answer;
    if (links || !anchor || !question.field || isPresent(chosenValue(anchor, question.field))) return;
    const identifiers = identifiersOf(anchor).slice(0, IDENTIFIERS_SEARCHED);
    if (identifiers.length === 0) return;
    const request = {
      identifiers,
      ms: anchor.ms,
      reachMs: linkReach(question),
      narrowing: { ...narrowing, has: question.field },
    };
    const found = await this.load('links', request, this.signal).catch((error: unknown) => {
      return { entries: [], exhausted: [], gaps: [], failure: failureOf(error) };
    });
    this.update({ links: { ...found, asked: linksAsked(question) } });
  }
}
