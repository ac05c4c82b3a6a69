// Adapts searches to what an engine has refused.
import { type SearchSource, tiebreakOf } from './source';

/** What an engine and its indices accept. It is learnt from refusals, never from a version number. */
export interface Dialect {
  numericType: boolean;
  /** Before 7.2 a histogram has only `interval`. */
  fixedInterval: boolean;
  arrival: '_seq_no' | '_doc';
  tiebreak?: string;
  /** The type that stands in where an index lacks the tiebreak field. It must agree with the other indices. */
  tiebreakType: 'long' | 'keyword' | 'double';
  pageSize: number;
  /** Keys that the host refuses to pass on. One entry that held them would fail every search near it. */
  withheld?: string[];
  /** Fields that the index has and `_source` lacks. */
  docValues?: string[];
  /** The mapping has `_source` off. */
  hasNoSource?: boolean;
  /** Fields that a query misses entries by: masked, analysed otherwise, or too long for a keyword. They are found by scanning. */
  scans?: string[];
  /** A message field whose words keep commas, brackets and slashes, as those of `pattern_text` do. */
  punctuatedField?: string;
  /** The cluster has `search.allow_expensive_queries` off. */
  refusesRegexp?: boolean;
  /** An id is sought in every field, and not only the index's default ones. A template with thousands is too large for that. */
  takesEveryField: boolean;
  /** How many spellings of an id may be sought in all fields, where the index has too many for all of them. */
  spellingsInAllFields?: 0 | 1;
}

export function firstDialect(source: SearchSource): Dialect {
  return {
    numericType: !source.early,
    fixedInterval: !source.early,
    arrival: '_seq_no',
    tiebreak: tiebreakOf(source),
    tiebreakType: 'long',
    pageSize: 1000,
    takesEveryField: true,
  };
}

export const TOO_MANY_CLAUSES = /too.many.(?:fields|clauses|nested)|maxClauseCount/i;
const REGEXP_REFUSED = /\[(?:regexp|prefix)\] queries cannot|Can only use regexp queries/;
const MIXED_SORT_TYPES = /incompatible types|cannot be cast|class_cast_exception|can't sort on field/i;

/** A dialect that avoids this refusal, if there is one. Each answer gives something up, so retries end. */
export function adapt(dialect: Dialect, refusal: string): Dialect | undefined {
  if (dialect.numericType && refusal.includes('numeric_type')) return { ...dialect, numericType: false };
  if (dialect.fixedInterval && refusal.includes('fixed_interval')) return { ...dialect, fixedInterval: false };
  if (dialect.arrival === '_seq_no' && /_seq_no|sequence.numbers/.test(refusal)) return { ...dialect, arrival: '_doc' };
  if (!dialect.withheld && refusal.includes('forbidden prototype property')) {
    return { ...dialect, withheld: ['*__proto__', '*constructor.prototype'] };
  }
  if (!dialect.refusesRegexp && REGEXP_REFUSED.test(refusal)) return { ...dialect, refusesRegexp: true };
  if (dialect.takesEveryField && TOO_MANY_CLAUSES.test(refusal)) return { ...dialect, takesEveryField: false };
  if (dialect.spellingsInAllFields !== 0 && TOO_MANY_CLAUSES.test(refusal))
    return { ...dialect, spellingsInAllFields: dialect.spellingsInAllFields ? 0 : 1 };
  if (!dialect.hasNoSource && /_source\]? is disabled/.test(refusal)) return { ...dialect, hasNoSource: true };
  const allowed = Number(/less than or equal to: \[(\d+)\]/.exec(refusal)?.[1]);
  if (allowed > 0 && allowed < dialect.pageSize) return { ...dialect, pageSize: allowed };
  const { tiebreak, tiebreakType } = dialect;
  if (!tiebreak) return undefined;
  if (MIXED_SORT_TYPES.test(refusal) && tiebreakType !== 'double') {
    return { ...dialect, tiebreakType: tiebreakType === 'long' ? 'keyword' : 'double' };
  }
  if (/fielddata/i.test(refusal) && !tiebreak.endsWith('.keyword')) {
    return { ...dialect, tiebreak: `${tiebreak}.keyword`, tiebreakType: 'keyword' };
  }
  if (MIXED_SORT_TYPES.test(refusal) || refusal.includes(`[${tiebreak}]`)) return { ...dialect, tiebreak: undefined };
  return undefined;
}
