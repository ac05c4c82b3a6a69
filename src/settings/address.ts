/** Names that public certificates cannot cover, so a Kibana there is most likely plain http. */
const PRIVATE_NAME = /^(?:[^.]+|[\d.]+|\[.*\]|.+\.(?:local|localhost|test|lan))$/;

/** The origin that someone meant by an address, with or without scheme, path or a whole link. */
export function originOf(typed: string): { origin: string } | { problem: string } {
  const text = typed.trim().replace(/^[<"']|[>"']$/g, '');
  if (text === '') return { problem: 'Type the address of your Kibana, such as https://kibana.example.com.' };
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(text)?.[1];
  if (scheme && !/^https?$/i.test(scheme)) return { problem: `Only http and https addresses work, not ${scheme}.` };
  const whole = scheme ? text : `http://${text.replace(/^\/\//, '')}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (!url || !/^(?:[\w.-]+|\[[\da-f:.]+\])$/.test(url.hostname)) return { problem: `“${text}” is not a web address.` };
  if (scheme) return { origin: url.origin };
  const port = /^[^/?#]*:(\d+)(?:[/?#]|$)/.exec(text)?.[1];
  const isSecure = port ? port.endsWith('443') : !PRIVATE_NAME.test(url.hostname);
  return { origin: isSecure ? new URL(`https://${url.host}`).origin : url.origin };
}

/** Firefox never injects for a pattern with a port, so ports are checked in code. */
export function matchPatternOf(origin: string): string {
  const { protocol, hostname } = new URL(origin);
  return `${protocol}//${hostname}/*`;
}
