// An entry's level, from the names and number scales that loggers use.
import { type EntryFields, leavesOf, storedValue, textOf } from './fields';
import type { Json } from './json';
import { ROLES } from './roles';

export type Severity = 'error' | 'warning' | 'info' | 'debug';

export interface Level {
  field: string;
  /** A word where the scale is known. Otherwise what was stored. */
  name: string;
  severity?: Severity;
}

type Scale = Record<string, string>;

const scaleOf = (names: string, first: number, step: number): Scale =>
  Object.fromEntries(names.split(' ').map((name, position) => [first + position * step, name]));

const PINO = scaleOf('trace debug info warn error fatal', 10, 10);
const PYTHON = scaleOf('debug info warning error critical', 10, 10);
export const SYSLOG_LEVELS = scaleOf('emergency alert critical error warning notice info debug', 0, 1);
const OPEN_TELEMETRY = scaleOf(
  Object.values(PINO)
    .flatMap((name) => [name, name, name, name])
    .join(' '),
  1,
  1,
);
const MONGODB: Scale = {
  F: 'fatal',
  E: 'error',
  W: 'warning',
  I: 'info',
  D: 'debug',
  ...Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`D${n}`, 'debug'])),
};

/** Fields whose name alone gives the scale. Any other value in them is no level. */
const SCALES: Record<string, Scale> = {
  PRIORITY: SYSLOG_LEVELS,
  'syslog.priority': SYSLOG_LEVELS,
  'log.syslog.severity.code': SYSLOG_LEVELS,
  syslog_severity_code: SYSLOG_LEVELS,
  severity_number: OPEN_TELEMETRY,
  severityNumber: OPEN_TELEMETRY,
  SeverityNumber: OPEN_TELEMETRY,
  levelno: PYTHON,
  s: MONGODB,
};
const NAMED_FIELDS = ['level_name', 'levelname', ...ROLES.level, '@l', 'lvl', 'Level', '@level', 'LogLevel'];

export const LEVEL_FIELDS: readonly string[] = [...NAMED_FIELDS, ...Object.keys(SCALES)];
const SYSLOG_SIGNS = /^(?:short_message|full_message|facility|gl2_|syslog\.)/;
/** What tells one scale from another in a field called `level`. */
export const SCALE_SIGNS = ['short_message', 'facility', 'gl2_message_id', 'pid', 'v'];

export function severityOf(name: string): Severity | undefined {
  if (/^(?:err|fat|fail|ftl|cri|sev|eme|ale|d?pan)/i.test(name)) return 'error';
  if (/^(?:war|wrn)/i.test(name)) return 'warning';
  if (/^(?:inf|not|log$)/i.test(name)) return 'info';
  return /^(?:deb|dbg|dbug|tra|trc|ver|vrb|fine)/i.test(name) ? 'debug' : undefined;
}

/** 40 is a warning to pino and an error to Python, and 3 means something else to each of syslog, winston and zerolog. */
function scaleShownBy(entry: EntryFields): Scale {
  const names = [...leavesOf(entry).keys()];
  if (names.some((name) => SYSLOG_SIGNS.test(name))) return SYSLOG_LEVELS;
  const isPino = names.includes('msg') || names.includes('v') || (names.includes('pid') && names.includes('hostname'));
  return isPino ? PINO : { 50: 'error', 60: 'fatal' };
}

export function levelOf(entry: EntryFields): Level | undefined {
  const levels = LEVEL_FIELDS.flatMap((field): Level[] => {
    const value = leavesOf(entry).get(field);
    if ((typeof value !== 'string' && typeof value !== 'number') || value === '') return [];
    const text = textOf(value);
    const scale = SCALES[field] ?? (/^\d+$/.test(text) ? scaleShownBy(entry) : {});
    const name = Object.hasOwn(scale, text) ? scale[text] : field in SCALES ? undefined : text;
    return name === undefined ? [] : [{ field, name, severity: severityOf(name) }];
  });
  return levels.find(({ severity }) => severity) ?? levels[0];
}

const ERROR_WORDS = ['error', 'err', 'fatal', 'critical', 'crit', 'severe', 'emergency', 'emerg', 'alert', 'panic'];

/** The stored values that mean an error, in logs that write their level as this entry does. */
export function errorLevelsLike(entry: EntryFields, field: string): Json[] {
  const stored = textOf(storedValue(entry, field) ?? '');
  const scale = SCALES[field] ?? (/^\d+$/.test(stored) ? scaleShownBy(entry) : undefined);
  // A field that is mapped as text holds its words in lower case.
  if (scale)
    return [
      ...new Set(
        Object.keys(scale)
          .filter((code) => severityOf(scale[code] ?? '') === 'error')
          .flatMap((code) => [code, code.toLowerCase()]),
      ),
    ];
  return ERROR_WORDS.flatMap((word) => [word, word.toUpperCase(), word.replace(/^./, (first) => first.toUpperCase())]);
}
