// Kibana takes longer to draw an opened row than the cluster takes to answer, so the search leaves at the press.

import { SECOND } from '../../entries/time';
import type { JobKind, Jobs, Load } from '../../lookup/jobs';
import { NO_FURTHER } from '../../lookup/question';
import { LookUp } from '../../lookup/runner';
import type { Place } from '../host';
import { aboutKey, recall } from './answer-cache';
import type { Choices } from './choices';

/** A press that has opened nothing by then will not, and its rows would grow stale. */
const WAITS_FOR = 3 * SECOND;

interface Sent {
  load: Load;
  job: string;
  result: Promise<unknown>;
  cancel: AbortController;
  timer: ReturnType<typeof setTimeout>;
}

let sent: Sent | undefined;

function sentAs(load: Load, job: string): Sent | undefined {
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

/** Sends the first job of a look that is likely to start. Only a look that asks for the very same gets its result. */
export function sendAhead({ dataset, centre }: Place, { tiebreak, ...choices }: Choices): void {
  if (recall(dataset, aboutKey(centre, tiebreak))) return;
  const load = dataset.loader(tiebreak || undefined);
  const cancel = new AbortController();
  const sendAndHalt: Load = (kind, request) => {
    const job = JSON.stringify([kind, request]);
    if (!sentAs(load, job)) {
      drop();
      sent = { load, job, cancel, result: load(kind, request, cancel.signal), timer: setTimeout(drop, WAITS_FOR) };
      // A failure is for the look that takes this to report.
      sent.result.catch(() => undefined);
    }
    return new Promise(() => undefined);
  };
  void new LookUp(sendAndHalt, { ...choices, centre, further: NO_FURTHER }, cancel.signal).readRows();
}

/** `load`, but a job that was sent ahead is not sent again. */
export function withHeadStart(load: Load): Load {
  return <K extends JobKind>(kind: K, request: Jobs[K]['request'], signal: AbortSignal) => {
    const taken = sent && sentAs(load, JSON.stringify([kind, request])) && release();
    if (!taken) return load(kind, request, signal);
    signal.addEventListener('abort', () => taken.cancel.abort());
    // The same job has the same kind of result.
    return taken.result as Promise<Jobs[K]['result']>;
  };
}
