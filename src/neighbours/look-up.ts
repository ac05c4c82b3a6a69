import { type Answer, carriedOver, centreOf, emptyAnswer, endingOf, joinTrail } from './answer';
import { chosenValue, isPresent } from './chosen-field';
import { DIRECTIONS, type Direction, placeOf, refOf, type Sides } from './entry';
import { identifiersOf } from './identifiers';
import { MARGIN } from './instant';
import type { Load, WindowRequest } from './jobs';
import { IDENTIFIERS_SEARCHED } from './links';
import { limitOf, NARROWED_REACH, type Question } from './question';
import { failureOf } from './search';
import type { SideRequest } from './side';
import type { Origin } from './window';

/** Up to this many a side come whole, so that any field can be chosen with no new search. */
export const WHOLE_COUNT = 50;
const FIRST_STEP = 500;
const STEP = 1000 - MARGIN;

/** Reads what a question asks for in steps, and reports the answer after each. */
export class LookUp {
  answer: Answer;

  constructor(
    private readonly load: Load,
    private readonly question: Question,
    private readonly signal: AbortSignal,
    earlier?: Answer,
    private readonly report: (answer: Answer) => void = () => undefined,
  ) {
    const subject = 'time' in question.centre ? question.centre.subject : undefined;
    this.answer = earlier ? carriedOver(earlier, question) : emptyAnswer(question, subject);
  }

  async run(): Promise<Answer> {
    await this.readRows();
    await this.readWholeAnchor();
    await this.readLinks();
    return this.answer;
  }

  async readRows(): Promise<Answer> {
    const { centre, scope } = this.question;
    if ('entry' in centre && !this.answer.anchor && (scope.length > 0 || centre.entry.ms === undefined)) {
      this.update(emptyAnswer(this.question, await this.load('entry', centre.entry, this.signal)));
    }
    const unread = DIRECTIONS.filter((direction) => this.isOpen(direction) && !this.answer[direction].cursor);
    const needsAnchor = 'entry' in centre && !this.answer.anchor;
    // Sides that start at the centre share its search.
    const first = unread.length > 0 || needsAnchor ? this.step(this.origin, unread) : Promise.resolve([]);
    await Promise.all(
      DIRECTIONS.map(async (direction) => {
        let stalled = unread.includes(direction) || needsAnchor ? await first : [];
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
    return this.answer.anchor ? { cursor: placeOf(this.answer.anchor) } : { entry: centre.entry };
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
    const { entries, skipped } = this.answer[direction];
    const missing = this.question.counts[direction] - entries.length;
    // Where entries are being passed over, pages grow, so that a long scan takes few requests.
    const count = Math.min(Math.max(missing, skipped * 4), entries.length + skipped === 0 ? FIRST_STEP : STEP);
    const centreMs = centreOf(this.question, this.answer)?.ms ?? 0;
    return { count, limit: limitOf(this.question, this.answer.narrowing, direction, centreMs) };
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
      only: isLong ? this.answer.only : undefined,
    };
    const window = await this.load('window', request, this.signal);
    const changes: Partial<Answer> = { anchor: this.answer.anchor ?? window.anchor };
    for (const direction of directions) {
      changes[direction] = joinTrail(this.answer[direction], window[direction], sides[direction]?.limit);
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

  private async readLinks(): Promise<void> {
    const { field, withinMs } = this.question;
    const { anchor, narrowing, links } = this.answer;
    const reachMs = Math.min(NARROWED_REACH, Math.ceil(withinMs ?? NARROWED_REACH));
    const asked = JSON.stringify([field, reachMs]);
    if (links?.asked === asked && !links.failure) return;
    const isNeeded = anchor && field && !isPresent(chosenValue(anchor, field));
    const identifiers = isNeeded ? identifiersOf(anchor).slice(0, IDENTIFIERS_SEARCHED) : [];
    if (links) this.update({ links: undefined });
    if (!anchor || identifiers.length === 0) return;
    const request = { identifiers, ms: anchor.ms, reachMs, narrowing: { ...narrowing, has: field } };
    const found = await this.load('links', request, this.signal).catch((error: unknown) => {
      return { entries: [], exhausted: [], gaps: [], failure: failureOf(error) };
    });
    this.update({ links: { ...found, asked } });
  }
}
