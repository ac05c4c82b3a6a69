// Kibana takes longer to draw an opened row than the cluster takes to answer, so the search leaves at the press.

import { timesOf } from '../../entries/entry';
import { SECOND } from '../../entries/time';
import type { JobKind, JobRunner, Jobs } from '../../lookup/jobs';
import { NO_FURTHER } from '../../lookup/question';
import { LookupRunner } from '../../lookup/runner';
import type { PanelTarget } from '../host';
import { cachedAnswer, cacheKey } from './answer-cache';
import type { Choices } from './choices';

/** A press that has opened nothing by then will not, and its rows would grow stale. */
export const PRESS_WAITS_FOR = 3 * SECOND;

interface Sent {
  load: JobRunner;
  job: string;
  result: Promise<unknown>;
  cancel: AbortController;
  timer: ReturnType<typeof setTimeout>;
}

let sent: Sent | undefined;

function sentAs(load: JobRunner, job: string): Sent | undefined {
  return sent?.load === load && sent.job === job ? sent : undefined;
}

function release(): Sent | undefined {
  const released = sent;
  clearTimeout(released?.timer);
  sent = undefined;
  return released;
}

function drop(): void {
  release()?.cancel.abort();
}

/** Sends the first job of a lookup that is likely to start. Only a lookup that asks for the very same gets its result. */
export function prefetch({ dataView, centre, hits }: PanelTarget, choices: Choices): void {
  if (choices.onlyRelated || cachedAnswer(dataView, cacheKey(centre, choices))) return;
  const load = dataView.jobRunner(choices);
  const cancel = new AbortController();
  const question = { ...choices, centre, further: NO_FURTHER, knownTimes: timesOf(hits) };
  const sendAndHalt: JobRunner = (kind, request) => {
    const job = JSON.stringify([kind, request]);
    if (!sentAs(load, job)) {
      drop();
      sent = {
        load,
        job,
        cancel,
        result: load(kind, request, cancel.signal),
        timer: setTimeout(drop, PRESS_WAITS_FOR),
      };
      // A failure is for the lookup that takes this to report.
      sent.result.catch(() => undefined);
    }
    return new Promise(() => undefined);
  };
  void new LookupRunner(sendAndHalt, question, cancel.signal).readRows();
}

/** `load`, but a job that was sent ahead is not sent again. */
export function withPrefetched(load: JobRunner): JobRunner {
  return <K extends JobKind>(kind: K, request: Jobs[K]['request'], signal: AbortSignal) => {
    const taken = sent && sentAs(load, JSON.stringify([kind, request])) && release();
    if (!taken) return load(kind, request, signal);
    signal.addEventListener('abort', () => taken.cancel.abort());
    // The same job has the same kind of result.
    return taken.result as Promise<Jobs[K]['result']>;
  };
}
