// What a key's name suggests. The logs decide what links; these settle what a sample cannot tell apart.
import type { EntryFields } from '../entries/fields';
import { storedValue, textOf } from '../entries/fields';
import type { Key } from '../entries/keys';
import { fieldInRole } from '../entries/roles';

function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^A-Za-z]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** It serves one request after another, or `lasts` as long as one client does. */
export interface Stream {
  name: string;
  lasts: 'a request' | 'a client';
}

const STREAMS: [RegExp, Stream][] = [
  [/\b(?:thread(?:id|name)?|tid|goroutine|exec|pool)\b/, { name: 'thread', lasts: 'a request' }],
  [/\bworker(?:id)?\b/, { name: 'worker', lasts: 'a request' }],
  [/\b(?:conn|connection|ctx)(?: ?id)?$/, { name: 'connection', lasts: 'a client' }],
  [/(?<!parent )\b(?:pid|procid|process ?id)$/, { name: 'process', lasts: 'a client' }],
];

export function streamNamed(name: string): Stream | undefined {
  const words = wordsOf(name);
  return /\b(?:count|size|state|priority|active|total)$/.test(words)
    ? undefined
    : STREAMS.find(([pattern]) => pattern.test(words))?.[1];
}

export function streamOf({ label, text, form }: Key): Stream | undefined {
  return (form === 'named' ? streamNamed(text) : undefined) ?? streamNamed(label);
}

/** A quiet pod's id is as rare as a request's, and a size or a port as varied as a sequence number. */
export function namesNoRequest({ label, isWhole, form }: Key): boolean {
  const words = wordsOf(label);
  const isOrigin =
    /\b(?:agent|cloud|container|docker|host(?:name)?|instance|kubernetes|k s|node|pod|service|server|file|version)\b/;
  const isMeasure =
    /\b(?:bytes|count|duration|elapsed|latency|len(?:gth)?|line|millis|ms|nanos|offset|port|size|status|time(?:stamp)?|took|total)$/;
  return (
    isMeasure.test(words) ||
    ((isWhole || form !== 'random') && isOrigin.test(words) && !/\b(?:request|trace|correlation|job)\b/.test(words))
  );
}

export function soundsLikeId({ label }: Key): boolean {
  return /(?:id|\b(?:seq|sequence|session|req|request|txn|transaction|order|job|number|no))$/.test(wordsOf(label));
}

/** Thread names and process ids repeat from one machine to the next. */
export function originOf(entry: EntryFields): Key['origin'] {
  const field = (['pod', 'container', 'host', 'service'] as const)
    .map((role) => fieldInRole(entry, role))
    .find(Boolean);
  return field ? { field, value: textOf(storedValue(entry, field) ?? '') } : undefined;
}
