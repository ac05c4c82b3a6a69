// Names cut to fit a column, so that what tells them apart is what stays.
import { workloadOf } from '../../entries/service';

export interface ShortNames {
  names: ReadonlyMap<string, string>;
  /** What was taken from them all, as in `ts-…-service`. */
  shared?: string;
}

const TAIL = 5;

/** A part that starts with a digit stays with the one before it, so that an address is not taken apart. */
const partsOf = (name: string): string[] => name.split(/(?=[-_./]\p{L})/u);

/** How many leading items all the lists have in common, leaving each at least one. */
export function sharedLength<T>([first = [], ...others]: T[][]): number {
  const differs = (item: T, at: number): boolean =>
    [first, ...others].some((list) => list[at] !== item || at === list.length - 1);
  return others.length === 0 ? 0 : Math.max(0, first.findIndex(differs));
}

function withoutShared(names: string[]): ShortNames {
  const lists = names.map(partsOf);
  const start = sharedLength(lists);
  const end = sharedLength(lists.map((parts) => parts.slice(start).reverse()));
  const short = lists.map((parts) =>
    parts
      .slice(start, parts.length - end)
      .join('')
      .slice(start > 0 ? 1 : 0),
  );
  const [name = '', own = ''] = [names[0], short[0]];
  const before = (lists[0] ?? []).slice(0, start).join('').length + Number(start > 0);
  return {
    names: new Map(names.map((each, at) => [each, short[at] ?? each])),
    shared: start + end > 0 ? `${name.slice(0, before)}…${name.slice(before + own.length)}` : undefined,
  };
}

/** Keeps the start, and the place where a name first differs from those that start alike. */
function cutTo(width: number, name: string, all: string[]): string {
  if (name.length <= width) return name;
  const alike = all.filter((other) => other !== name && other.startsWith(name.slice(0, width - 1)));
  if (alike.length === 0) return `${name.slice(0, width - 1)}…`;
  const differsAt = Math.max(
    ...alike.map((other) =>
      sharedLength([
        [...name, ''],
        [...other, ''],
      ]),
    ),
  );
  const from = Math.min(differsAt, name.length - TAIL);
  const tail = name.slice(from, from + TAIL) + (from + TAIL < name.length ? '…' : '');
  return `${name.slice(0, width - tail.length - 1)}…${tail}`;
}

/** Gives each source in at most `width` characters. A pod keeps the end of its name only beside another of its service. */
export function shortSources(sources: string[], width: number, arePods = false): ShortNames {
  const serviceIn = (name: string): string => (arePods ? workloadOf(name) : name);
  const { names: services, shared } = withoutShared([...new Set(sources.map(serviceIn))]);
  const shorten = (name: string): string => {
    const service = serviceIn(name);
    const hasReplica = sources.some((other) => other !== name && serviceIn(other) === service);
    const replica = hasReplica ? name.slice(Math.max(service.length, name.lastIndexOf('-'))) : '';
    const short = cutTo(width - replica.length, services.get(service) ?? name, [...services.values()]);
    return short.endsWith('…') ? short + replica.slice(1) : short + replica;
  };
  return { names: new Map(sources.map((name) => [name, shorten(name)])), shared };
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
