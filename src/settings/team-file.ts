// The file in which a team shares its sites and each data view's choices.
import * as v from 'valibot';
import { VALUE_MARK } from '../entries/patterns';
import { originOf } from './address';
import type { SavedView } from './store';
import { isUnset, rowsIn, SETTINGS } from './table';

const FORMAT = 'vicinity-settings';
/** A later release may add settings within a version, since those that are not known are passed over. */
const FILE_VERSION = 1;
export const LARGEST_FILE = 2 ** 20;

export interface TeamSettings {
  sites: string[];
  views: SavedView[];
}

/** A pattern such as `cart of <value> failed` quotes the log. */
const isPattern = (name: unknown): boolean => typeof name === 'string' && name.includes(VALUE_MARK);

/** `patterns` counts those that were left out. */
export function writeTeamFile({ sites, views }: TeamSettings): { text: string; patterns: number } {
  const patterns = views.flatMap(({ settings }) => Object.values(settings).flat().filter(isPattern)).length;
  const shared = views.map(({ address, id, settings }) => {
    const kept = Object.entries(settings)
      .map(([name, value]) => [name, Array.isArray(value) ? value.filter((each) => !isPattern(each)) : value])
      .filter(([, value]) => !isUnset(value) && !isPattern(value));
    return { address, id, settings: Object.fromEntries(kept) };
  });
  return {
    text: `${JSON.stringify({ format: FORMAT, version: FILE_VERSION, sites, views: shared }, null, 2)}\n`,
    patterns,
  };
}

const SITE = v.pipe(
  v.string(),
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    const read = originOf(dataset.value);
    if ('origin' in read) return read.origin;
    addIssue({ message: read.problem });
    return NEVER;
  }),
);

/** A Kibana's origin, base path and space. */
const ADDRESS = v.pipe(
  v.string(),
  v.maxLength(1000),
  v.check((text) => /^https?:\/\//.test(text) && 'origin' in originOf(text), 'It must be an http or https address.'),
  v.transform((text) => new URL(text).origin + new URL(text).pathname.replace(/\/+$/, '')),
);

const VIEW_SETTINGS = v.partial(
  v.object({
    title: SETTINGS.field.schema,
    ...Object.fromEntries(rowsIn(['view']).map(([name, { schema }]) => [name, schema])),
  }),
);

const CONTENT = v.object({
  sites: v.array(SITE),
  views: v.array(
    v.object({ address: ADDRESS, id: v.pipe(SETTINGS.field.schema, v.nonEmpty()), settings: VIEW_SETTINGS }),
  ),
});

/** Windows editors save UTF-16, or UTF-8 with a byte order mark. The decoder drops that mark. */
function textOf(bytes: Uint8Array): string {
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

export function readTeamFile(bytes: Uint8Array): TeamSettings | { problem: string } {
  if (bytes.length > LARGEST_FILE) return { problem: 'It is over 1 MB, which is too large for a settings file.' };
  let json: unknown;
  try {
    json = JSON.parse(textOf(bytes));
  } catch (error) {
    const why = error instanceof SyntaxError ? `is not valid JSON: ${error.message}` : 'is not text in UTF-8 or UTF-16';
    return { problem: bytes.length === 0 ? 'It is empty.' : `It ${why}.` };
  }
  if (!v.is(v.looseObject({ format: v.literal(FORMAT) }), json))
    return { problem: `It is not a Vicinity settings file, which has "format": "${FORMAT}".` };
  if (v.is(v.pipe(v.number(), v.gtValue(FILE_VERSION)), json.version))
    return {
      problem: `It is from a newer Vicinity, with format version ${json.version}. Update Vicinity to import it.`,
    };
  if (json.version !== FILE_VERSION) return { problem: `It is damaged: its "version" must be ${FILE_VERSION}.` };
  const { output, issues } = v.safeParse(CONTENT, json);
  if (issues) return { problem: `It is damaged at ${v.getDotPath(issues[0])}: ${issues[0].message}` };
  return { sites: [...new Set(output.sites)], views: output.views };
}

/** The file's views, each with only the choices that differ from those `saved`. An empty choice would delete one, so it is none. */
export function changesFrom({ views }: TeamSettings, saved: (view: SavedView) => Record<string, unknown>): SavedView[] {
  return views.flatMap((view) => {
    const changed = Object.entries(view.settings).filter(
      ([name, value]) => !isUnset(value) && JSON.stringify(value) !== JSON.stringify(saved(view)[name]),
    );
    if (changed.every(([name]) => name === 'title')) return [];
    return { ...view, settings: { title: view.settings.title, ...Object.fromEntries(changed) } };
  });
}
