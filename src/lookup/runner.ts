import type { Entry } from '../entries/entry';
import { DIRECTIONS, type Direction, refOf, type Sides, signOf, sortPositionOf } from '../entries/entry';
import { isReadFromRowFields } from '../entries/reading';
import { DAY, SECOND } from '../entries/time';
import type { Evidence } from '../evidence/gather';
import { NO_EVIDENCE } from '../evidence/gather';
import { spanHolding } from '../neighbours/density';
import { SPARE_ENTRIES } from '../neighbours/millisecond';
import type { SideRequest } from '../neighbours/side';
import type { Origin } from '../neighbours/window';
import { fieldsChecked, narrows } from '../search/narrowing';
import { failureOf } from '../search/search';
import {
  type Answer,
  carriedOver,
  centreOf,
  emptyAnswer,
  endingOf,
  evidenceAsked,
  extendSide,
  passedOver,
  projectionOf,
  withPiecesJoined,
} from './answer';
import { type EvidenceWanted, evidenceRequestFor } from './evidence-request';
import { findsAnchor, type JobRunner, type WindowRequest } from './jobs';
import { limitOf, type Question } from './question';
import { distinctIn } from './repeats';

/** Up to this many a side come whole, so that any field can be chosen with no new search. */
export const WHOLE_COUNT = 50;
/** A side of up to this many is read in one step. A longer one starts with a short step, which is soon on screen. */
const ONE_STEP = 500;
const FIRST_STEP = 200;
const STEP = 1000 - SPARE_ENTRIES;
const SPAN_MARGIN = 3;
/** Many hits share each further wave, so for them a short range is always worth trying first. */
export const FIRST_SPAN_OF_MANY = 2 * SECOND;

const asFailed = (error: unknown): Evidence => ({ ...NO_EVIDENCE, failure: failureOf(error) });

/** Reads what a question asks for in steps, and reports the answer after each. */
export class LookupRunner {
  answer: Answer;
  private evidenceAhead?: Promise<Evidence | null>;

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
    // Which entries are related is known only from the evidence. Otherwise the rows never wait for it.
    if (this.question.onlyRelated) {
      await this.readAnchor();
      await this.readEvidence();
    }
    const { older, newer } = await this.readRows((window) => this.sendEvidenceAfter(window));
    // A cluster that could not give the rows is asked for nothing more.
    if (!older.failure && !newer.failure && !this.answer.evidence) await this.readEvidence();
    await this.rereadWithDocValues();
    return this.answer;
  }

  /** Only the evidence shows that `_source` lacks a field which the index has. */
  private async rereadWithDocValues(): Promise<void> {
    const { anchor, evidence, older, newer } = this.answer;
    const own = 'entry' in this.question.centre ? anchor : undefined;
    const isStale = ({ docValues = [] }: Entry): boolean =>
      evidence?.docValues?.some((name) => !docValues.includes(name)) ?? false;
    if (![...(own ? [own] : []), ...older.entries, ...newer.entries].some(isStale)) return;
    this.answer = emptyAnswer(
      this.question,
      own ? await this.load('entry', refOf(own), this.signal) : anchor,
      evidence,
    );
    this.update({});
    await this.readRows();
  }

  /** `onSent` is told of the first window, as it leaves. */
  async readRows(onSent?: (window: WindowRequest) => void): Promise<Answer> {
    const { centre, scope } = this.question;
    const needsLookup = 'entry' in centre && !this.answer.anchor && (scope.length > 0 || centre.entry.ms === undefined);
    if (needsLookup) await this.readAnchor();
    // Sides that start at the centre share its search. Even one with a count of 0 can show that the anchor is tied.
    const unread = DIRECTIONS.filter((direction) => {
      const { cursor, next } = this.answer[direction];
      return !cursor && (next === 'more' || this.isOpen(direction));
    });
    const needsAnchor = 'entry' in centre && !this.answer.anchor;
    const first =
      needsAnchor || unread.some((direction) => this.isOpen(direction)) ? this.step(this.origin, unread, onSent) : [];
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
    this.answer = withPiecesJoined({ ...this.answer, ...changes });
    this.report(this.answer);
  }

  private isOpen(direction: Direction): boolean {
    return endingOf(this.question, this.answer, direction) === 'open';
  }

  private requestFor(direction: Direction): SideRequest {
    const { cursor } = this.answer[direction];
    const entries = distinctIn(this.question, this.answer)[direction];
    const skipped = passedOver(this.question, this.answer, direction);
    const missing = this.question.counts[direction] - entries.length;
    // Where entries are being passed over, pages grow, so that a long scan takes few requests.
    const wanted = Math.max(missing, skipped * 4, Number(this.isOpen(direction)));
    const count = Math.min(wanted, missing > ONE_STEP && entries.length + skipped < FIRST_STEP ? FIRST_STEP : STEP);
    const centreMs = centreOf(this.question, this.answer)?.ms ?? 0;
    // The rows so far show how dense the logs are, which saves trying a range that is too narrow.
    const msPerRow = cursor ? Math.abs(cursor.ms - centreMs) / Math.max(1, entries.length + skipped) : 0;
    const likelySpan = Math.min(DAY, Math.ceil(SPAN_MARGIN * count * msPerRow));
    const { narrowing } = this.answer;
    const knownTimes = narrows(narrowing) ? [] : (this.question.knownTimes ?? []);
    const sureSpan = spanHolding(count + SPARE_ENTRIES, knownTimes, cursor?.ms ?? centreMs, signOf(direction));
    const limit = limitOf(this.question, narrowing, direction, centreMs);
    return {
      count,
      likelySpan,
      sureSpan: this.question.oneOfMany ? Math.min(FIRST_SPAN_OF_MANY, sureSpan ?? DAY) : sureSpan,
      limit,
    };
  }

  /** Returns the sides that must not be pressed further: a struggling cluster is not asked again unbidden. */
  private async step(
    origin: Origin,
    directions: Direction[],
    onSent?: (window: WindowRequest) => void,
  ): Promise<Direction[]> {
    const sides: Partial<Sides<SideRequest>> = {};
    for (const direction of directions) sides[direction] = this.requestFor(direction);
    const { anchor, narrowing, seenHolders = [] } = this.answer;
    const isUnchecked = fieldsChecked(narrowing).length > 0 && directions.some((side) => !this.answer[side].cursor);
    // A key or a word may stand in any field, and so may the parts of an unusual message.
    const { onlyRelated, words } = this.question;
    const needsWhole = onlyRelated || words !== undefined || (anchor !== undefined && !isReadFromRowFields(anchor));
    const isLong = !needsWhole && Object.values(sides).some(({ count }) => count > WHOLE_COUNT);
    const request: WindowRequest = {
      origin,
      sides,
      narrowing,
      witnesses: isUnchecked ? [...(anchor ? [anchor] : []), ...seenHolders] : undefined,
      oneOfMany: this.question.oneOfMany,
      only: isLong ? projectionOf(this.question, this.answer) : undefined,
    };
    const reading = this.load('window', request, this.signal);
    onSent?.(request);
    const window = await reading;
    if (isLong && !anchor && window.anchor && !isReadFromRowFields(window.anchor)) {
      await this.readAnchor();
      return this.step(origin, directions);
    }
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

  private async readAnchor(): Promise<void> {
    const { centre } = this.question;
    if ('entry' in centre && !this.answer.anchor)
      this.update(emptyAnswer(this.question, await this.load('entry', centre.entry, this.signal)));
  }

  private async readEvidence(): Promise<void> {
    const { question } = this;
    if (this.answer.anchor?.whole === false)
      this.update({ anchor: await this.load('entry', refOf(this.answer.anchor), this.signal) });
    const { anchor, evidence: known } = this.answer;
    const centre = 'time' in question.centre ? question.centre.time : anchor && sortPositionOf(anchor);
    const request = centre && !known && evidenceRequestFor(this.evidenceWanted, centre, this.answer);
    if (!request) return;
    const found = (await this.evidenceAhead) ?? (await this.load('evidence', request, this.signal).catch(asFailed));
    const evidence = { ...found, asked: evidenceAsked(question) };
    this.update(question.onlyRelated ? emptyAnswer(question, anchor, evidence) : { evidence });
  }

  private sendEvidenceAfter(window: WindowRequest): void {
    if (!findsAnchor(window)) return;
    // Jobs under one signal are answered together, and the rows must not wait.
    const apart = AbortSignal.any([this.signal]);
    this.evidenceAhead = this.load('evidenceAfter', { window, wanted: this.evidenceWanted }, apart).catch(asFailed);
  }

  private get evidenceWanted(): EvidenceWanted {
    const { field, keys, further, freshSince = 0, oneOfMany } = this.question;
    return { field, keys, scope: this.answer.narrowing.same, further: further.value ?? 0, freshSince, oneOfMany };
  }
}
