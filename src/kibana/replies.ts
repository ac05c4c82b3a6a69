// Takes the envelope off a reply.
import { strToU8, unzlibSync } from 'fflate';
import { dig, isObject, type Json, type JsonObject, listOf, numberOf, stringOf, tryParse } from '../entries/json';
import type { Envelope } from './envelopes';

/** The answer to one search, with its envelope taken off. */
export interface ReplyItem {
  response?: JsonObject;
  error?: Json;
  status?: number;
  /** The id to poll, while the engine is still working. */
  runningAs?: string;
  partial?: boolean;
}

function unpack(line: string): string {
  if (line.startsWith('{')) return line;
  try {
    return new TextDecoder().decode(unzlibSync(strToU8(atob(line), true)));
  } catch {
    return '';
  }
}

function itemOf(json: Json | undefined): ReplyItem {
  if (!isObject(json)) return {};
  if (json.error) return { error: json.error, status: numberOf(json.status ?? dig(json.error, 'statusCode')) };
  const response = json.rawResponse ?? json.response ?? json;
  const isRunning = json.isRunning ?? json.is_running;
  return {
    response: isObject(response) ? response : undefined,
    runningAs: isRunning ? stringOf(json.id) : undefined,
    partial: Boolean(json.isPartial ?? json.is_partial),
  };
}

/** Items by the position of their search. One that is missing or unreadable is undefined. */
export function readReply(envelope: Envelope, text: string): (ReplyItem | undefined)[] {
  if (envelope === 'D') {
    const items: ReplyItem[] = [];
    for (const line of text.split('\n')) {
      const json = tryParse(unpack(line.trim()));
      const position = dig(json, 'id');
      if (typeof position === 'number' && position < 1000) items[position] = itemOf(dig(json, 'result') ?? json);
    }
    return items;
  }
  const json = tryParse(text);
  if (envelope === 'A') return listOf(dig(json, 'responses')).map(itemOf);
  if (envelope === 'F') return listOf(dig(json, 'body', 'responses')).map(itemOf);
  return json === undefined ? [] : [itemOf(json)];
}

export function hitsIn(item: ReplyItem | undefined): JsonObject[] {
  return listOf(dig(item?.response, 'hits', 'hits')).filter(isObject);
}
