// What a field's name or an id's label suggests. These settle only what the entries themselves leave open.
import type { CorrelationId } from '../entries/correlation-ids';
import { oncePer } from '../entries/memo';

/** `payload.requestId` gives `payload request id`. */
export function wordsOfName(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^A-Za-z]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** What writes one request after another, or serves one client. */
export type Carrier = 'thread' | 'worker' | 'connection' | 'process';

const CARRIERS: [RegExp, Carrier][] = [
  [/\b(?:thread|tid|goroutine)(?: ?(?:id|name))?$/, 'thread'],
  [/\bworker(?: ?(?:id|name))?$/, 'worker'],
  [/\b(?:conn|connection|ctx)(?: ?id)?$/, 'connection'],
  [/(?<!parent )\b(?:pid|procid|process ?id)$/, 'process'],
];
const PLACE =
  /\b(?:agent|cloud|container|docker|host(?:name)?|instance|kubernetes|k s|log stream|node|pod|service|server|file|version)\b/;
const NUMBERED = 'seq|sequence|session|req|request|txn|transaction|order|job';
/** "Id" may be joined to a letter or a known word, as in `sid` and `userid`. `paid` and `android` are other words. */
const ID_NAME = new RegExp(
  `\\b(?:(?:[a-z]|uu|gu|${NUMBERED}|user|account|customer|client|trace|task|msg|message|event|call)?id|${NUMBERED}|number|no)$`,
);
const MEASURE =
  /\b(?:bytes|count|duration|elapsed|latency|len(?:gth)?|line|millis|ms|nanos|offset|port|size|status|time(?:stamp)?|took|total)$/;

/** By the end of the name, since `worker.queue` and `thread.count` name none. */
export function carrierNamed(name: string): Carrier | undefined {
  const words = wordsOfName(name);
  return namesPlace(name) ? undefined : CARRIERS.find(([pattern]) => pattern.test(words))?.[1];
}

/** A pool's threads are known by their own names too. */
export const carrierOf = oncePer(({ label, text, form, field }: CorrelationId): Carrier | undefined => {
  if (form !== 'named' || namesPlace(field)) return carrierNamed(label);
  return carrierNamed(text) ?? (/\b(?:exec|pool)$/.test(wordsOfName(text)) ? 'thread' : carrierNamed(label));
});

export function namesPerson(name: string): boolean {
  return /\b(?:user(?:name)?|account|customer|e?mail|login|tenant|client|principal)(?: (?:id|name|address|ip))?$/.test(
    wordsOfName(name),
  );
}

export function namesMeasure(name: string): boolean {
  return MEASURE.test(wordsOfName(name));
}

export function namesPlace(name: string): boolean {
  return PLACE.test(wordsOfName(name)) && !/\b(?:request|trace|correlation|job)\b/.test(wordsOfName(name));
}

/** Whether the name is a pod's, a size's or the like. By their values alone, these can look like a request's id. */
export function namesNoRequest({ label, field, form }: CorrelationId): boolean {
  return namesMeasure(label) || namesPlace(field) || (form !== 'random' && namesPlace(label));
}

export function namesRequest({ label }: CorrelationId): boolean {
  return /\b(?:trace(?: ?parent)?|req(?:uest)?|corr(?:elation)?|transaction|txn)(?: ?(?:uu)?id)?$/.test(
    wordsOfName(label),
  );
}

/** A span id covers only a part of a request, so it must not be used to split the request up. */
export function namesSpan({ label }: CorrelationId): boolean {
  return /\b(?:span|parent)(?: ?id)?$/.test(wordsOfName(label));
}

export function soundsLikeId({ label }: CorrelationId): boolean {
  return ID_NAME.test(wordsOfName(label));
}
