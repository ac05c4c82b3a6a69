import { useRef } from 'preact/hooks';

/**
 * Keys under which a row that comes into view takes over the elements of one that left. Making new ones at every
 * scroll step ends in a long pause for garbage collection.
 */
export function useReusedKeys(rowKeys: string[]): Map<string, number> {
  const state = useRef({ reused: new Map<string, number>(), made: 0 }).current;
  const [before, staying] = [state.reused, new Set(rowKeys)];
  const free = [...before].flatMap(([key, own]) => (staying.has(key) ? [] : own));
  state.reused = new Map(rowKeys.map((key) => [key, before.get(key) ?? free.shift() ?? state.made++]));
  return state.reused;
}
