// Every setting, described once. Storage, links, defaults, types and the options page all follow from this table.
import * as v from 'valibot';

/** A setting is saved for a data `view`, saved for a whole `site`, or lasts only as long as its `panel`. */
type Scope = 'view' | 'site' | 'panel';

export interface Setting {
  schema: v.GenericSchema;
  default: unknown;
  scope: Scope;
  /** Whether Copy link carries it. */
  inLink: boolean;
  /** How the options page lists it. `%` stands for its value. */
  summary?: string;
}

const text = v.pipe(v.string(), v.maxLength(1000));
const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(10_000));
const TEN_YEARS = 3650 * 24 * 3600 * 1000;

const FLAG = { schema: v.boolean(), default: false };
const NAME = { schema: text, default: '' };
const NAMES = { schema: v.pipe(v.array(text), v.maxLength(50)), default: [] as string[] };
const COUNT = { schema: count, default: 5 };
const HEIGHT = { schema: count, default: undefined };
const DURATION = { schema: v.pipe(v.number(), v.gtValue(0), v.maxValue(TEN_YEARS)), default: undefined };

/** Names and numbers only: never a value from a log. These names are stored, and stand in links, so they cannot change. */
export const SETTINGS = {
  field: { ...NAME, scope: 'view', inLink: true, summary: '%' },
  columns: { ...NAMES, scope: 'view', inLink: true, summary: 'also %' },
  older: { ...COUNT, scope: 'view', inLink: true, summary: '% older' },
  newer: { ...COUNT, scope: 'view', inLink: true, summary: '% newer' },
  scope: { ...NAMES, scope: 'view', inLink: true, summary: 'same %' },
  tiebreak: { ...NAME, scope: 'view', inLink: true, summary: 'ties by %' },
  messageField: { ...NAME, scope: 'view', inLink: true, summary: 'message in %' },
  foldsRepeats: { ...FLAG, scope: 'view', inLink: true, summary: 'repeats folded' },
  onlyWithField: { ...FLAG, scope: 'view', inLink: true, summary: 'only entries with the field' },
  onlyRelated: { ...FLAG, scope: 'view', inLink: true, summary: 'only related entries' },
  withinMs: { ...DURATION, scope: 'panel', inLink: true },
  oldestFirst: { ...FLAG, scope: 'site', inLink: true },
  wrapsLines: { ...FLAG, scope: 'site', inLink: true },
  showsStored: { ...FLAG, scope: 'site', inLink: true },
  showsDeltas: { ...FLAG, scope: 'site', inLink: true },
  showsTimeline: { ...FLAG, scope: 'site', inLink: false },
  pageCollapsed: { ...FLAG, scope: 'site', inLink: false },
  rowCollapsed: { ...FLAG, scope: 'site', inLink: false },
  pageHeight: { ...HEIGHT, scope: 'site', inLink: false },
  rowHeight: { ...HEIGHT, scope: 'site', inLink: false },
} satisfies Record<string, Setting>;

type Rows = typeof SETTINGS;

export type SettingsIn<S extends Scope = Scope> = {
  [K in keyof Rows as Rows[K]['scope'] extends S ? K : never]: v.InferOutput<Rows[K]['schema']> | Rows[K]['default'];
};

export const ALL_SETTINGS: [name: string, setting: Setting][] = Object.entries(SETTINGS);

export function rowsIn(scopes: Scope[]): typeof ALL_SETTINGS {
  return ALL_SETTINGS.filter(([, { scope }]) => scopes.includes(scope));
}

/** Those of `values` that are settings of these scopes. */
export function settingsIn<S extends Scope>(values: object, ...scopes: S[]): Partial<SettingsIn<S>> {
  const names = rowsIn(scopes).map(([name]) => name);
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name))) as Partial<SettingsIn<S>>;
}

export function defaultsIn<S extends Scope>(...scopes: S[]): SettingsIn<S> {
  return Object.fromEntries(rowsIn(scopes).map(([name, setting]) => [name, setting.default])) as SettingsIn<S>;
}

export function isUnset(value: unknown): boolean {
  return value === undefined || value === '' || value === false || (Array.isArray(value) && value.length === 0);
}
