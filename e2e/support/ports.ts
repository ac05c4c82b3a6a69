// The two ends of an extension port, for unit tests that join the tab's code to the worker's.

/** The polyfill hands out this object if it finds it, so this file is imported first. */
export const runtime = { id: 'ours', connect: undefined };
Object.assign(globalThis, { chrome: { runtime }, browser: { runtime } });

export function portPair(sender: object) {
  let isOpen = true;
  const [tab, worker] = [0, 1].map(() => ({ onMessage: [], onDisconnect: [] }));
  const end = (own, other) => ({
    sender,
    onMessage: { addListener: (listener) => own.onMessage.push(listener) },
    onDisconnect: { addListener: (listener) => own.onDisconnect.push(listener) },
    postMessage(message) {
      const sent = JSON.stringify(message);
      queueMicrotask(() => isOpen && other.onMessage.map((listener) => listener(JSON.parse(sent))));
    },
    disconnect() {
      const listeners = isOpen ? other.onDisconnect : [];
      isOpen = false;
      for (const listener of listeners) listener();
    },
  });
  return { tab: end(tab, worker), worker: end(worker, tab) };
}
