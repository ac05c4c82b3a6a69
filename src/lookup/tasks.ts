// What a panel can ask of the engine. Requests, parts and results are plain JSON, so they can cross to the worker.

import type { Entry, EntryRef } from '../entries/entry';
import type { Json } from '../entries/json';
import { type CompareQuestion, type CompareResult, runCompare } from './compare';
import { type EveryHitRequest, type HitResult, lookUpEveryHit } from './every-hit';
import { type LookupRequest, lookUp } from './lookup';
import type { ResultPart } from './result';
import { connect, type LookupContext, readEntry, readExamples } from './searches';

/** A task that streams nothing has no parts. */
export type Task<Request, Result, Part = never> = { request: Request; result: Result; part: Part };

export type SearchTasks = {
  lookup: Task<LookupRequest, unknown, ResultPart>;
  everyHit: Task<EveryHitRequest, unknown, HitResult[]>;
  compare: Task<CompareQuestion, unknown, CompareResult>;
  entry: Task<EntryRef, Entry>;
  examples: Task<{ fields: string[]; ms: number }, [field: string, value: Json][]>;
};

type TaskTable = Record<string, Task<unknown, unknown, unknown>>;

/** `request` is called again if the worker dies, so that the new one goes on from the parts that have come. */
export type RunTask<Tasks extends TaskTable = SearchTasks> = <K extends keyof Tasks>(
  kind: K,
  request: () => Tasks[K]['request'],
  signal?: AbortSignal,
  onPart?: (part: Tasks[K]['part']) => void,
) => Promise<Tasks[K]['result']>;

export type TaskHandlers<Tasks extends TaskTable> = {
  [K in keyof Tasks]: (
    request: Tasks[K]['request'],
    onPart: (part: Tasks[K]['part']) => void,
  ) => Promise<Tasks[K]['result']>;
};

export function searchHandlers(context: LookupContext): TaskHandlers<SearchTasks> {
  return {
    // The tab has had every part, so the whole result is not sent again.
    lookup: async (request, onPart) => void (await lookUp(request, connect(context), onPart)),
    everyHit: (request, onPart) => lookUpEveryHit(request, context, onPart),
    compare: (question, onPart) => runCompare(question, connect(context), onPart),
    entry: (ref) => readEntry(ref, connect(context)),
    examples: ({ fields, ms }) => readExamples(fields, ms, connect(context)),
  };
}
