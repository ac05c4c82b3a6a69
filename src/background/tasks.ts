// Gives a task its way to the engine through Kibana, and runs it.

import type { Http } from '../kibana/http';
import { fetchFields, fetchSettings, fetchTenant, fetchView, fetchViewNames } from '../kibana/metadata';
import { replayTo } from '../kibana/replay';
import { searchHandlers, type TaskHandlers } from '../lookup/tasks';
import type { TaskKind, TaskMessage, WorkerTasks } from '../messages';
import { Cache, readingOnce } from '../search/cache';
import type { MappedField } from '../search/mapping';

/** Field lists, and the replies that the evidence of nearby entries has in common. Losing it costs some requests. */
const cache = new Cache<Promise<object>>(500);

/** `owner` names the tab, since two tabs may have different logins. */
export function runTask<K extends TaskKind>(
  { kind, request, target, memory, generation }: TaskMessage<K>,
  { http, owner, signal }: { http: Http; owner: string; signal: AbortSignal },
  onPart: (part: WorkerTasks[K]['part']) => void,
): Promise<WorkerTasks[K]['result']> {
  const { channel, index, source } = target;
  const readOnce = readingOnce(
    cache,
    JSON.stringify([owner, channel.basePath, channel.dataSourceId, index]),
    generation,
  );
  let fieldList: Promise<MappedField[]> | undefined;
  const fields = (): Promise<MappedField[]> => {
    fieldList ??= readOnce('fields', () => fetchFields(http, target));
    return fieldList;
  };
  const handlers: TaskHandlers<WorkerTasks> = {
    ...searchHandlers({
      search: replayTo(http, target, memory),
      source,
      memory,
      signal,
      mapping: fields,
      readOnce: (key, read, endsAt) => readOnce(JSON.stringify(target) + key, read, endsAt),
    }),
    fields,
    view: (id) => fetchView(http, channel, id),
    viewNames: () => fetchViewNames(http, channel),
    tenant: () => fetchTenant(http, channel.basePath),
    settings: () => fetchSettings(http, channel.basePath),
  };
  return handlers[kind](request, onPart);
}
