import rison from 'rison-node';

/** Rison for a URL, with its own punctuation left readable as Kibana leaves it. */
export function encodeState(value: object): string {
  // The round trip drops undefined members.
  const text = rison.encode(JSON.parse(JSON.stringify(value)));
  return encodeURIComponent(text).replace(/%(2C|3A|40|24)/g, decodeURIComponent);
}
