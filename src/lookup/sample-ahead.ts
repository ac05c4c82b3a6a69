import type { JobRunner } from './jobs';
import type { Question } from './question';

/**
 * Starts on the evidence before the anchor has been read, which saves a wave. Only the sample can be known so early,
 * and only with a field and no scope. A failure is for the evidence to meet and report.
 */
export function sampleAhead(load: JobRunner, question: Question, signal: AbortSignal): void {
  const { centre, field, scope, keys, freshSince = 0 } = question;
  const ms = 'entry' in centre ? centre.entry.ms : undefined;
  if (ms === undefined || !field || scope.length > 0) return;
  const request = { centre: { ms, nanos: 0 }, field, scope: [], keys, further: 0, freshSince, otherTimes: [] };
  // Under a signal of its own it travels apart, so nothing else waits for it.
  load('sample', request, AbortSignal.any([signal])).catch(() => undefined);
}
