import { isModern } from '../flavours';
import { brand, flavour } from './host';

function headers(contentType = 'application/json'): Record<string, string> {
  return {
    'content-type': contentType,
    [`${brand}-version`]: flavour.version,
    ...(flavour.product === 'osd' && { 'osd-xsrf': 'osd-fetch' }),
    ...(isModern(flavour) && { 'elastic-api-version': '1', 'x-elastic-internal-origin': 'Kibana' }),
  };
}

function checked(status: number, text: string): string {
  if (status >= 200 && status < 300) return text;
  throw new Error(`${status}: ${text.slice(0, 400)}`);
}

/** Like Kibana's client: one `Request` object, and `fetch` looked up at each call. */
export async function byFetch<Reply>(path: string, body?: object): Promise<Reply> {
  const init = { method: body ? 'POST' : 'GET', headers: headers(), body: body && JSON.stringify(body) };
  const reply = await window.fetch(new Request(flavour.prefix + path, init));
  return JSON.parse(checked(reply.status, await reply.text())) as Reply;
}

export async function byXhr(path: string, body: string, contentType?: string): Promise<string> {
  const xhr = new XMLHttpRequest();
  xhr.open('POST', flavour.prefix + path);
  for (const [name, value] of Object.entries(headers(contentType))) xhr.setRequestHeader(name, value);
  await new Promise((resolve) => {
    xhr.onloadend = resolve;
    xhr.send(body);
  });
  return checked(xhr.status, xhr.responseText);
}
