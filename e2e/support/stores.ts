// Short ways to drive a real store in a unit test.
import { PanelStore } from '../../src/panel/state/panel-store';
import { defaultsIn } from '../../src/settings/table';
import { idsOf } from '../../tools/drivers/direct-client';
import type { MemoryView } from '../../tools/drivers/memory-view';

export function refIn({ docs }: MemoryView, id: string) {
  return { id, index: 'logs', ms: Date.parse(docs.find((doc) => doc.id === id).source['@timestamp']) };
}

export const targetIn = (dataView: MemoryView, id: string) => ({ dataView, centre: { entry: refIn(dataView, id) } });

export const newStore = () =>
  new PanelStore({ layout: () => defaultsIn('site'), saveLayout: () => undefined, diagnostics: () => '' });

/** With its timeline, as a wide panel has. */
export async function settled(store: PanelStore) {
  await store.loaded;
  store.loadTimeline();
  await store.loaded;
  return store;
}

export function opened(view: MemoryView, id: string, choices?: object) {
  const store = newStore();
  store.open(targetIn(view, id), choices);
  return settled(store);
}

export const rowsIn = (store: PanelStore) => idsOf(store.table.value);
