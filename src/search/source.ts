import type { Json, JsonObject } from '../entries/json';
import { SECOND } from '../entries/time';

/** The part of a captured search that says what to look through. */
export interface SearchSource {
  timeField: string;
  tiebreakField?: string;
  messageField?: string;
  /** How often Retry has been pressed after a timeout. */
  timeouts?: number;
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

/** Most front ends let a cancelled search run on, so none is sent without an end. Each timeout triples the next. */
export function engineTimeoutOf({ timeouts = 0 }: SearchSource): string {
  return `${Math.min(270, 10 * 3 ** timeouts)}s`;
}

/** How long Kibana may stay silent, in milliseconds. A paused engine does not even report its timeout. */
export function longestSilenceOf({ timeouts = 0 }: SearchSource): number {
  return Math.min(300, 45 * 3 ** timeouts) * SECOND;
}
