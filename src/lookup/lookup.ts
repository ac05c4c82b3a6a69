// Directs a lookup: the anchor, the rows, the request with its value, and the timeline. It reads what `start` lacks,
// and streams each part as it comes. It runs in the worker, for a panel and for each of Every hit's hits alike.

import { DIRECTIONS, type Direction, type Entry, refOf, sortPositionOf } from '../entries/entry';
import { isReadFromRowFields } from '../entries/reading';
import { type Evidence, NO_EVIDENCE, needsSearching } from '../evidence/gather';
import { looksBusy } from '../neighbours/density';
import type { WindowStart } from '../neighbours/window';
import { fieldsChecked } from '../search/narrowing';
import { withReader } from '../search/reader';
import { matchRow } from '../search/row-match';
import { failureOf } from '../search/search';
import type { TimelineRequest } from '../search/timeline';
import { endingOf, rowsLoaded } from './endings';
import { type LookupResult, loadedEntries, type ResultPart, withPart } from './result';
import { type BatchedConnection, readEntry, readEvidence, readRows } from './searches';
import { fieldsToFetch, nextStep } from './steps';
import { readTimeline } from './timeline';

export interface LookupRequest {
  /** The question, with whatever is already known of its result. */
  start: LookupResult;
  /** When other entries of the data view were logged. This changes what a lookup costs, and never its result. */
  knownTimes?: number[];
  /** Set where a timeline is on screen. */
  timeline?: TimelineRequest;
}

class Lookup {
  private result: LookupResult;

  constructor(
    private readonly request: LookupRequest,
    private readonly connection: BatchedConnection,
    private readonly onPart: (part: ResultPart) => void,
  ) {
    this.result = request.start;
  }

  async run(): Promise<LookupResult> {
    await this.findCentre();
    // Which entries are related is known only from the evidence. Otherwise the rows never wait for it.
    if (this.result.question.onlyRelated) await this.findEvidence();
    await this.findRows();
    // A cluster that could not give the rows is asked for nothing more.
    if (this.result.older.failure || this.result.newer.failure) return this.result;
    if (await this.findEvidence()) await this.findRows();
    await this.findTimeline();
    return this.result;
  }

  private add(found: ResultPart): void {
    const part = { ...found, mappingFailure: this.connection.mappingFailure() };
    this.result = withPart(this.result, part);
    this.onPart(part);
  }

  /** The anchor usually comes with the rows. It is read first only where their searches depend on it. */
  private async findCentre(): Promise<void> {
    const { centre, scope, onlyRelated } = this.result.question;
    if ('time' in centre && centre.row) {
      const { row, time } = centre;
      const entry = await withReader(this.connection, undefined, (reader) => matchRow(row, reader));
      this.add({ centre: entry ? { entry } : { time } });
      return this.findCentre();
    }
    if ('entry' in centre && !this.result.anchor && (scope.length > 0 || onlyRelated || centre.entry.ms === undefined))
      this.add({ anchor: await readEntry(centre.entry, this.connection), discardsRows: true });
  }

  private isOpen(direction: Direction): boolean {
    return endingOf(this.result, direction) === 'open';
  }

  private get centreStart(): WindowStart {
    const {
      question: { centre },
      anchor,
    } = this.result;
    if ('time' in centre) return { time: centre.time };
    return anchor ? { cursor: sortPositionOf(anchor) } : { entry: centre.entry };
  }

  private async findRows(): Promise<void> {
    // Sides that start at the centre share its search. Even one with a count of 0 can show that the anchor is tied.
    const unread = DIRECTIONS.filter(
      (side) => !this.result[side].cursor && (this.result[side].next === 'more' || this.isOpen(side)),
    );
    const needsFirst = 'entry' in this.centreStart || unread.some((side) => this.isOpen(side));
    const first = needsFirst ? this.step(this.centreStart, unread) : [];
    await Promise.all(
      DIRECTIONS.map(async (side) => {
        let stalled = unread.includes(side) ? await first : [];
        while (!stalled.includes(side) && this.isOpen(side)) {
          const { cursor } = this.result[side];
          stalled = await this.step(cursor ? { cursor } : this.centreStart, [side]);
        }
      }),
    );
  }

  /** Returns the sides that must not be read further: a struggling cluster is not asked again unless the user says so. */
  private async step(start: WindowStart, directions: Direction[]): Promise<Direction[]> {
    const { result, connection } = this;
    const { anchor, narrowing, seenWithField = [] } = result;
    const sides = Object.fromEntries(directions.map((side) => [side, nextStep(result, side, this.request.knownTimes)]));
    const only = fieldsToFetch(result, Object.values(sides));
    const isUntried = fieldsChecked(narrowing).length > 0 && directions.some((side) => !result[side].cursor);
    const loaded = isUntried ? [...(anchor ? [anchor] : []), ...seenWithField] : undefined;
    const [rows, wholeAnchor] = await Promise.all([
      readRows({ start, sides, narrowing, loaded, only }, connection),
      only && 'entry' in start ? readEntry(start.entry, connection) : undefined,
    ]);
    if (wholeAnchor && (!isReadFromRowFields(wholeAnchor) || wholeAnchor.orderField !== rows.anchor?.orderField)) {
      this.add({ anchor: wholeAnchor });
      return this.step(this.centreStart, directions);
    }
    this.add({
      anchor: wholeAnchor ?? rows.anchor,
      ...Object.fromEntries(directions.map((side) => [side, rows[side]])),
    });
    return directions.filter(
      (side) => rows[side].gaps.length > 0 || (!rows[side].cursor && rows[side].next === 'more'),
    );
  }

  private searchForEvidence(): Promise<Evidence> | Evidence {
    const { question, anchor, narrowing, older, newer } = this.result;
    const { field, ids, further, oneOfMany } = question;
    const centre = 'time' in question.centre ? question.centre.time : anchor && sortPositionOf(anchor);
    if (!centre) return NO_EVIDENCE;
    const spanMs = (newer.cursor ?? centre).ms - (older.cursor ?? centre).ms;
    const mayBeBusy =
      oneOfMany || looksBusy(rowsLoaded(this.result, 'older') + rowsLoaded(this.result, 'newer'), spanMs);
    const request = {
      centre,
      anchor,
      field,
      ids,
      scope: narrowing.same,
      further: further.value ?? 0,
      oneOfMany,
      mayBeBusy,
      readsWholeRequest: question.onlyRelated,
    };
    if (!needsSearching(request)) return NO_EVIDENCE;
    return readEvidence(request, this.connection).catch((error) => ({ ...NO_EVIDENCE, failure: failureOf(error) }));
  }

  /** Says whether the rows must be read again. */
  private async findEvidence(): Promise<boolean> {
    if (this.result.evidence) return false;
    const evidence = await this.searchForEvidence();
    const { question, anchor } = this.result;
    const own = 'entry' in question.centre ? anchor : undefined;
    // Only the evidence shows that `_source` lacks a field which the index has.
    const lacksField = (entry: Entry): boolean =>
      (entry !== anchor || entry === own) &&
      (evidence.docValues ?? []).some((name) => !entry.docValues?.includes(name));
    const isOutdated = loadedEntries(this.result).some(lacksField);
    const reread = isOutdated && own ? await readEntry(refOf(own), this.connection) : undefined;
    this.add({ evidence, anchor: reread, discardsRows: isOutdated || question.onlyRelated });
    return isOutdated;
  }

  private async findTimeline(): Promise<void> {
    const { timeline: request } = this.request;
    if (!request || this.result.timeline) return;
    const timeline = await readTimeline(request, this.connection).then(
      (counts) => ({ ...request, ...counts }),
      (error: unknown) => ({ failure: failureOf(error) }),
    );
    this.add({ timeline });
  }
}

export function lookUp(
  request: LookupRequest,
  connection: BatchedConnection,
  onPart: (part: ResultPart) => void = () => undefined,
): Promise<LookupResult> {
  return new Lookup(request, connection, onPart).run();
}
