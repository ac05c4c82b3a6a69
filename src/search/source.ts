import type { Json, JsonObject } from '../entries/json';

/** The part of a captured search that says what to look through. */
export interface SearchSource {
  timeField: string;
  tiebreakField?: string;
  messageField?: string;
  /** How often Retry has been pressed after a timeout. */
  patience?: number;
  /** Queries that every neighbour must match. */
  filters: JsonObject[];
  /** Body options kept as they came: `runtime_mappings`, `script_fields`, `timeout`. */
  kept: JsonObject;
  /** The page's `fields` option, where its engine has one. */
  fields?: Json[];
  includes?: string[];
  excludes: string[];
  /** The engine is known to predate `numeric_type`. */
  early?: boolean;
}

/** Filebeat's place of a line in its file. Where entries lack it, sorting by it changes nothing. */
const DEFAULT_TIEBREAK = 'log.offset';

export function tiebreakOf({ tiebreakField }: SearchSource): string {
  return tiebreakField ?? DEFAULT_TIEBREAK;
}

/** Most front ends let a cancelled search run on, so none is sent without an end. */
const FIRST_TIMEOUT_S = 10;
const LONGEST_TIMEOUT_S = 270;

export function timeoutOf({ patience = 0 }: SearchSource): string {
  return `${Math.min(LONGEST_TIMEOUT_S, FIRST_TIMEOUT_S * 3 ** patience)}s`;
}
