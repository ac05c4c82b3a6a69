/** An address as typed on the command line, where the scheme may be left out. */
export function parseAddress(typed: string): string {
  const address = /^[a-z]+:\/\//i.test(typed) ? typed : `http://${typed}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address)) {
    throw new Error(`"${typed}" is not an address such as http://localhost:5601.`);
  }
  return address;
}
