// Runs the tasks that a tab has sent: search jobs, and requests for metadata.

import { MINUTE } from '../entries/time';
import { PageCache } from '../evidence/page-cache';
import type { Http, SearchTarget } from '../kibana/http';
import { fetchFields, fetchSettings, fetchTenant, fetchView, fetchViewNames } from '../kibana/metadata';
import { replayTo } from '../kibana/replay';
import type { JobContext } from '../lookup/jobs';
import { runJob } from '../lookup/jobs';
import { RecentWindows } from '../lookup/recent-windows';
import type { HostMemory, Task, TaskKind, TaskOutcome, Tasks } from '../messages';
import type { MappedField } from '../search/mapping';
import { merging } from '../search/merging';
import { failureOf, inWaves } from '../search/search';

const FIELDS_KEPT_FOR = 5 * MINUTE;

/** Field lists by tab and index. Losing one with the worker costs a request. */
const fieldLists = new Map<string, { at: number; fields: Promise<MappedField[]> }>();

const pages = new PageCache();
const windows: JobContext['windows'] = new RecentWindows();

function fieldsOf(target: SearchTarget, http: Http, owner: string): Promise<MappedField[]> {
  for (const [key, { at }] of fieldLists) if (Date.now() - at > FIELDS_KEPT_FOR) fieldLists.delete(key);
  const key = JSON.stringify([owner, target.channel.prefix, target.channel.dataSourceId, target.index]);
  const known = fieldLists.get(key);
  if (known) return known.fields;
  const fields = fetchFields(http, target);
  fieldLists.set(key, { at: Date.now(), fields });
  fields.catch(() => fieldLists.delete(key));
  return fields;
}

/** Does a run's tasks side by side, so that their searches share waves. */
export function runTasks(
  { target, memory, tasks }: { target: SearchTarget; memory: HostMemory; tasks: Task[] },
  http: Http,
  owner: string,
  signal: AbortSignal,
): Promise<TaskOutcome[]> {
  const { prefix } = target.channel;
  const replay = replayTo(http, target, memory);
  const reader = JSON.stringify([owner, target]);
  const connection: JobContext = {
    search: inWaves(replay, signal),
    searchMerged: inWaves(merging(replay), signal),
    source: target.source,
    memory,
    pages: pages.of(reader),
    windows: windows.of(reader),
    mapping: () => fieldsOf(target, http, owner).catch(() => undefined),
  };
  const performers: { [K in TaskKind]: (request: Tasks[K]['request']) => Promise<Tasks[K]['result']> } = {
    entry: (request) => runJob('entry', request, connection),
    entries: (request) => runJob('entries', request, connection),
    window: (request) => runJob('window', request, connection),
    evidence: (request) => runJob('evidence', request, connection),
    evidenceAfter: (request) => runJob('evidenceAfter', request, connection),
    match: (request) => runJob('match', request, connection),
    timeline: (request) => runJob('timeline', request, connection),
    examples: (request) => runJob('examples', request, connection),
    fields: () => fieldsOf(target, http, owner),
    view: (id) => fetchView(http, target.channel, id),
    viewNames: () => fetchViewNames(http, target.channel),
    tenant: () => fetchTenant(http, prefix),
    settings: () => fetchSettings(http, prefix),
  };
  const perform = async <K extends TaskKind>({ kind, request }: Task<K>): Promise<TaskOutcome<K>> => {
    try {
      return { result: await performers[kind](request) };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  };
  return Promise.all(tasks.map(perform));
}
