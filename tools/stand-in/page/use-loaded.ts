import { useEffect, useState } from 'preact/hooks';

export interface Loaded<Value> {
  value?: Value;
  error?: string;
  isLoading: boolean;
}

/** Loads again whenever `key` changes. The old value stays meanwhile, and a superseded reply is dropped. */
export function useLoaded<Value>(key: unknown, load: () => Promise<Value>): Loaded<Value> {
  const text = JSON.stringify(key);
  const [done, setDone] = useState<{ text?: string; value?: Value; error?: string }>({});
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setDone({ text, value }),
      (error: Error) => isCurrent && setDone({ text, error: error.message }),
    );
    return () => {
      isCurrent = false;
    };
  }, [text]);
  return { value: done.value, error: done.error, isLoading: done.text !== text };
}
