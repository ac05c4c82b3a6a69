import { useEffect, useState } from 'preact/hooks';

const listeners = new Set<() => void>();

/** Moves inside the app as Kibana's router does: no page load, and no event for outsiders to hear. */
export function navigate(url: string): void {
  history.pushState(null, '', url);
  for (const listener of listeners) listener();
}

export function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    listeners.add(update);
    addEventListener('popstate', update);
    update();
    return () => {
      listeners.delete(update);
      removeEventListener('popstate', update);
    };
  }, []);
  return hash;
}
