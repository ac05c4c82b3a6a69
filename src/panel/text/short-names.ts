// Names cut to fit a column, so that what tells them apart is what stays.

/** A deployment's pods differ only after the hash of their template. */
const TEMPLATE_HASH = /-(?=[a-z]*\d)[\da-z]{8,10}-(?=[\da-z]{5}$)/;
const TAIL = 5;

export function withoutTemplate(name: string): string {
  return name.replace(TEMPLATE_HASH, '…');
}

function cutAround(name: string, width: number, tailFrom: number): string {
  const tail = name.slice(tailFrom, tailFrom + TAIL);
  const more = tailFrom + TAIL < name.length ? '…' : '';
  return `${name.slice(0, Math.min(tailFrom, width - tail.length - 1 - more.length))}…${tail}${more}`;
}

/** Gives one of `names` in at most `width` characters. */
export function sourceShortener(names: string[], width: number): (name: string) => string {
  const byEnds = (name: string): string => {
    const short = withoutTemplate(name);
    return short.length <= width ? short : cutAround(short, width, short.length - TAIL);
  };
  const shortened = names.map(byEnds);
  return (name) => {
    const short = byEnds(name);
    const twins = names.filter((other, at) => other !== name && shortened[at] === short);
    if (twins.length === 0) return short;
    const sharedLength = (other: string): number => [...name].findIndex((character, at) => character !== other[at]);
    return cutAround(name, width, Math.max(0, ...twins.map(sharedLength).map((length) => length - 1)));
  };
}

const THREAD_LENGTH = 8;

/** `http-nio-8080-exec-6` is `exec-6`. */
export function shortThread(name: string): string {
  if (name.length <= THREAD_LENGTH) return name;
  const numbered = /[A-Z]?[a-z]*[-_ #]?\d+$/.exec(name.slice(-20))?.[0];
  return numbered ? numbered.slice(-THREAD_LENGTH - 1) : `${name.slice(0, THREAD_LENGTH - 1)}…`;
}

/** A class or file without its packages or folders. */
export function shortLogger(name: string): string {
  return name.replace(/^.*\/(?=[^/]+\.\w+:\d+$)|^(?:\.?[a-z\d_]+\.)+(?=[A-Z])/, '');
}
