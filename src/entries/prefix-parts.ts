// The kinds of part that a line's prefix is made of. Each is tried at one place in the line, and knows no layout.

export type PartKind =
  | 'time'
  | 'level'
  | 'pid'
  | 'thread'
  | 'connection'
  | 'logger'
  | 'id'
  /** A word whose place in a prefix is sure, and whose meaning is not: an application, a host, a user. */
  | 'tag'
  | 'separator'
  | 'message';

export interface Part {
  kind: PartKind;
  /** As it stands in the line. */
  text: string;
  /** What it says, where that is not all of its text. */
  value?: string;
}

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
const DATES = [
  String.raw`\d{2,4}[-/.]\d\d[-/.]\d{2,4}`,
  String.raw`\d\d?[-/ ]${MONTH}[-/ ]\d{4}`,
  String.raw`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?${MONTH} {1,2}\d\d?(?:,? \d{4})?`,
  String.raw`\d\d-\d\d|\d{8}`,
];
const ZONE = String.raw`(?:Z| ?[+-]\d\d:?\d\d\b)?(?: (?:UTC|GMT|[A-Z]{1,2}[SD]T|[CEW]ET)\b)?`;
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,:]\d{1,9})?(?: [AP]M)?${ZONE}(?: \d{4}(?=\]|$))?`;
const EPOCH = String.raw`1\.\d{6,18}e\+09|1\d{9}\.\d{3,9}`;
export const TIME = new RegExp(`(?:(?:(?:${DATES.join('|')})(?:[T:_]|,? {1,2}| - ))?${CLOCK}|${EPOCH})(?![\\w])`, 'y');

const LEVEL_NAMES =
  'trace|debug|info(?:rmation)?|notice|warn(?:ing)?|error|err|severe|crit(?:ical)?|alert|emerg(?:ency)?|fatal|d?panic|' +
  'fine(?:r|st)?|verbose|trce|dbug|fail|log|trc|vrb|dbg|inf|wrn|ftl|erro|debu|fata';
export const LEVEL_WORD = new RegExp(`(?:${LEVEL_NAMES})(?![\\w.@'’]|-\\w)`, 'iy');

export const LEVEL_LETTERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ V: 'TRACE', D: 'DEBUG', I: 'INFO', W: 'WARN', E: 'ERROR', F: 'FATAL' }),
);

/** A colon or a dash with nothing after it may as well begin the message, as in `-1` or `:)`. */
export const SEPARATOR = /[ \t]*(?:(?:-{1,3}|[:|]|=?>|::)(?:[ \t]+|$))+|[ \t]+/y;
/** Between parts that are written with no spaces. */
export const JOINER = /[:|/,;]/y;

export const ID = /(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?=[a-f]{0,31}\d)[\da-f]{16,64})(?![\w-])/iy;
export const LABELLED_ID = /(?:trace|span|req(?:uest)?|corr(?:elation)?)[_.-]?id ?[=:] ?[\w-]{0,64}(?![\w.])/iy;

/** Anything without a space, up to a mark that ends a name. Spring's `o.a.c.c.C.[.[.[/].[name]` has brackets within. */
export const WORD =
  /\.?[\p{L}\p{N}_$<](?:[\p{L}\p{N}_$@#<>/\\-]|\.[\p{L}\p{N}_$<]|\.\[[\w./[\]-]{0,80}|::\w|:(?:[\w<>]{1,60}:)?\d+\b)*/uy;

const POOL_WORDS =
  /thread|exec|pool|work|task|schedul|process|handler|nio|epoll|event-?loop|dispatcher|qtp|parallel|elastic|conn|ntainer/i;
const LONE_THREAD = /^main$|(?:[Tt]hread|[a-z](?:Process|Hook|Main))$/;
const NOT_A_LOGGER =
  /(?:Exception|Error|Warning)$|\.(?:com|org|net|io|local|internal|svc|ya?ml|json|xml|txt|log|conf|cfg|csv|html?|pdf|png|jpg|jar|zip|gz|sh|service|socket|target)$|^[\d.:]+$|^v\d/;
/** As in `user_id: 42`, which starts a message. */
const KEY_NAME = /[._](?:ids?|name|code|key|count|status|type)$/;

/** One of a pool, which has a number, or one of the few that stand alone. */
export function isThreadName(text: string): boolean {
  if (loggerLikeness(text) === 'sure') return false;
  const isNumbered = /^(?:\S+ ){0,3}\S*\d(?: \(\w+\))?$/.test(text) && !/[:=] |=/.test(text);
  return isNumbered ? POOL_WORDS.test(text) : !text.includes(' ') && LONE_THREAD.test(text);
}

/** `sure` needs nothing after it to be believed. `likely` needs a mark that ends the prefix. */
export function loggerLikeness(text: string): 'sure' | 'likely' | undefined {
  if (NOT_A_LOGGER.test(text) || KEY_NAME.test(text)) return undefined;
  const hasLine = /\.[A-Z]\w*[#:]\d+$|\.(?:go|py|rb|rs|c|cc|cpp|h|js|ts|java|kt|scala|php|cs|ex):\d+$/.test(text);
  if (hasLine || /^\.?(?:[\w$]+\.){2,}[A-Z[]/.test(text)) return 'sure';
  return /^[\p{L}_][^@]*(?:\.|::|:\d+$|_|\p{Ll}\p{Lu})/u.test(text) ? 'likely' : undefined;
}

export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] || undefined;
}
