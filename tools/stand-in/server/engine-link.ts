import { connectEngine } from '../../engine/client';
import { type Flavour, isModern } from '../flavours';
import { type Translation, translate } from './dialect';
import { parseKeepingDigits, stringifyKeepingDigits } from './exact-json';
import { HttpError } from './route';

export interface EngineReply {
  status: number;
  contentType: string;
  text: string;
}

interface EngineFailure {
  type?: string;
  root_cause?: { type: string; reason: string }[];
}

type Send = (
  index: string | undefined,
  query: URLSearchParams,
  body: string,
  signal: AbortSignal,
) => Promise<EngineReply>;

/** The server's way to the real engine. Aborting a call closes its connection. */
export interface EngineLink {
  search: Send;
  msearch: Send;
  fieldCaps(pattern: string, options: URLSearchParams, signal: AbortSignal): Promise<EngineReply>;
}

export async function linkEngine(url: string, flavour: Flavour): Promise<EngineLink> {
  const engine = await connectEngine(url);

  async function send(index: string | undefined, action: string, init: RequestInit): Promise<EngineReply> {
    try {
      const reply = await fetch(`${engine.url}${index ? `/${encodeURIComponent(index)}` : ''}/${action}`, init);
      const contentType = reply.headers.get('content-type') ?? 'text/plain';
      return { status: reply.status, contentType, text: await reply.text() };
    } catch (error) {
      const { cause, message } = error as Error;
      throw new HttpError(502, cause instanceof Error ? cause.message : message);
    }
  }

  function withOptions(action: string, query: URLSearchParams): string {
    const options = new URLSearchParams(query);
    if (flavour.bodies === '6.2' && engine.major !== 6) options.set('rest_total_hits_as_int', 'true');
    return `${action}?${options}`;
  }

  return {
    async search(index, query, text, signal) {
      const { body, restore } = translate(text, flavour, engine);
      const headers = { 'content-type': 'application/json' };
      return restored(
        await send(index, withOptions('_search', query), { method: 'POST', headers, body, signal }),
        restore,
      );
    },

    // No release with this route sorts with a format, so its replies never need respelling.
    msearch(index, query, text, signal) {
      const lines = text.split('\n').map((line) => translate(line, flavour, engine).body);
      const headers = { 'content-type': 'application/x-ndjson' };
      return send(index, withOptions('_msearch', query), { method: 'POST', headers, body: lines.join('\n'), signal });
    },

    fieldCaps: (pattern, options, signal) =>
      send(pattern, `_field_caps?fields=*&ignore_unavailable=true&${options}`, { signal }),
  };
}

function restored(reply: EngineReply, restore: Translation['restore']): EngineReply {
  if (!restore || reply.status !== 200) return reply;
  const response = parseKeepingDigits(reply.text) as object;
  restore(response);
  return { ...reply, text: stringifyKeepingDigits(response) };
}

/** The text of a good reply. A failed one is thrown as Kibana reports it, with the engine's error attached. */
export function successText({ status, text }: EngineReply, flavour?: Flavour): string {
  if (status < 400) return text;
  const { error } = (text.startsWith('{') ? JSON.parse(text) : {}) as { error?: EngineFailure };
  throw new HttpError(status, failureMessage(error ?? {}, flavour), { error: error ?? 'Response Error' });
}

function failureMessage(
  { type = 'Response Error', root_cause: [cause] = [] }: EngineFailure,
  flavour?: Flavour,
): string {
  if (cause && flavour?.product === 'osd') return `${type}: [${cause.type}] Reason: ${cause.reason}`;
  if (cause && flavour && isModern(flavour)) return `${type}\n\tRoot causes:\n\t\t${cause.type}: ${cause.reason}`;
  return type;
}
