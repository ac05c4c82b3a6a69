// A shell command that prints the chosen field around an entry, with no extension and no Kibana.

import { isInText, prefixPartOf } from '../../entries/chosen-field';
import type { Entry } from '../../entries/entry';
import { bothSides } from '../../entries/entry';
import { SEQUENCE_FIELD } from '../../entries/finer-order';
import { type JsonObject, stringifyExact } from '../../entries/json';
import { expressionFor, literal, VALUE_MARK } from '../../entries/patterns';
import { readingOf } from '../../entries/reading';
import { DAY, NANOS_PER_MS, SECOND } from '../../entries/time';
import { shownEntries } from '../../lookup/endings';
import { idQueryIn } from '../../search/id-query';
import { allOf, anyOf, entriesQuery } from '../../search/queries';
import { tiebreakOf } from '../../search/source';
import { valueQuery } from '../../search/value-query';
import type { Table } from '../state/table';
import { isoTime } from '../text/format';
import { visibleLine } from '../text/visible';
import { notesOf } from './window-export';

/** Nothing is special between single quotes. Control characters, which a terminal would act on, go as escapes. */
function quoted(text: string): string {
  const escaped = (control: string): string =>
    `'$'${[...new TextEncoder().encode(control)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}''`;
  return `'${text.replaceAll("'", `'\\''`).replace(/[\p{Cc}\p{Bidi_Control}]/gu, escaped)}'`;
}

/** The stored field to read, and for a value inside text, the expression that finds it. */
function extraction(field: string, messageField: string): [field: string, expression: string] {
  if (field.includes(VALUE_MARK)) {
    const [before = '', after = ''] = field.split(VALUE_MARK).map(expressionFor);
    return [messageField, `${before}(?<v>${before && after ? '.+?' : '\\S+'})${after}`];
  }
  // Only Vicinity can split a line's prefix, so the whole line is printed.
  if (prefixPartOf(field)) return [messageField, ''];
  if (!isInText(field)) return [field || messageField, ''];
  const [host = '', ...rest] = field.split(':');
  const key = literal(rest.join(':').split('.').at(-1) ?? '');
  return [host, `(?<![\\w@-])${key}["']? ?[=:] ?(?<v>"(?:[^"\\\\]|\\\\.)*"|[^\\s,;&)\\]}]*)`];
}

/** The anchor's own instant is fetched whole, since an engine cannot start a page at an entry that only its id names. */
const BUILD = `def search($order; $size; $range): {index: $index, ignore_unavailable: true},
    ($options + {size: ([$size, 10000] | min), timeout: "10s", track_total_hits: false, _source: [$timefield, $field],
      sort: ([{($timefield): $order}] + ($ties | map({(.): {order: $order, unmapped_type: "long"}}))),
      query: {bool: {filter: ($filters + [{range: {($timefield): ($range + {format: "strict_date_optional_time"})}}])}}});
  search("desc"; $older + 20; {lt: $time, gte: "\\($time)||-\\($within)"}),
  search("asc"; 10000; {gte: $time, lte: $time}),
  search("asc"; $newer + 21; {gt: $time, lte: "\\($time)||+\\($within)"})`;

const PRINT = `def read($name): [paths as $p | select(($p[-1] | type) == "string" and ($p | map(strings) | join(".")) == $name) | getpath($p)];
  def cut: if $extract == "" then . else strings | capture($extract).v | (fromjson? // .) end;
  def show: if type == "string" and (test("[[:cntrl:]]") | not) then . else tojson end;
  def digits: [._source | read($timefield)[0] | strings | capture(":[0-9]{2}[.,][0-9]{3}(?<d>[0-9]+)").d][0] // "";
  if .error then error(.error | tojson) else .responses end
  | map(if .error then error(.error | tojson) elif .timed_out or ._shards.failed > 0 then error("incomplete reply") else .hits.hits end)
  | ((.[1] | map(select(._id == $id))) + .[1] + .[2])[0] as $entry
  | (.[0] | reverse) + .[1] + .[2] | sort_by(.sort[0], digits)
  | (map(. == $entry) | index(true) // length) as $at
  | .[([$at - $older, 0] | max):($at + $newer + 1)] | reverse | .[]
  | [(._source | read($timefield)[0] | show), ((.fields[$field] // (._source | read($field))) | map(cut | show) | join(" "))]
  | join("\\t")`;

/** Text in a shell comment would run where comments are off, as they are at zsh's prompt. `:` does nothing with it. */
function remark(text: string): string {
  return `: ${quoted(visibleLine(text, 2000))}\n`;
}

/** The choices that only Vicinity can apply. */
function notApplied({ question, result: { narrowing, anchor } }: Table): string[] {
  return [
    ...narrowing.same.map(({ field }) => isInText(field) && `same ${field}`),
    narrowing.has && isInText(narrowing.has) && `only entries with ${narrowing.has}`,
    narrowing.words && 'Find',
    narrowing.hidden.length > 0 && 'hidden entries',
    question.foldsRepeats && 'Fold repeats',
    anchor?.orderField &&
      anchor.orderField !== SEQUENCE_FIELD &&
      `the order by ${anchor.orderField} within a millisecond`,
    typeof anchor?.tiebreak === 'string' && 'the order of ties by a text field',
  ].flatMap((text) => text || []);
}

export function asCurl(table: Table, index: string): string {
  const { question, result, rows, centreAt, source } = table;
  const { anchor, narrowing } = result;
  const { related } = narrowing;
  const [field, expression] = extraction(question.field, (anchor && readingOf(anchor).messageField) ?? 'message');
  const idQuery = idQueryIn(source);
  const own = anchor && 'entry' in question.centre ? anchor : undefined;
  const narrowed: JsonObject[] = [
    ...source.filters,
    ...narrowing.same.filter((same) => !isInText(same.field)).map((same) => valueQuery(same.field, same.value)),
    ...(related
      ? [anyOf(...related.ids.map((id) => idQuery(id)), entriesQuery([...(own ? [own] : []), ...related.entries]))]
      : []),
    ...(narrowing.has && !isInText(narrowing.has) ? [{ exists: { field } }] : []),
  ];
  // The anchor has its row whatever the filters.
  const filters = own && narrowed.length > 0 ? [anyOf(allOf(...narrowed), entriesQuery([own]))] : narrowed;
  const numbered = rows.flatMap(({ entry }) =>
    entry && entry.tiebreak !== null && typeof entry.tiebreak !== 'string' ? entry : [],
  );
  const sortedBy = ({ orderField }: Entry): string =>
    orderField === SEQUENCE_FIELD ? orderField : question.tiebreak || tiebreakOf(source);
  const ties = [...new Set(numbered.map(sortedBy)), '_index', ...(source.early ? [] : ['_seq_no'])];
  const options = { ...source.kept, ...(source.fields ? { fields: [field] } : {}) };
  const furthest = Math.max(...[rows[0], rows.at(-1)].map((row) => Math.abs(row?.distance ?? 0) / NANOS_PER_MS));
  const within = question.withinMs ? `${Math.ceil(question.withinMs / SECOND)}s` : `${Math.floor(furthest / DAY) + 1}d`;
  const counts = bothSides((side) => (question.onlyRelated ? shownEntries(result, side).length : question[side]));
  const ignored = notApplied(table);
  const notes = [...notesOf(table), ...(ignored.length > 0 ? [['This script cannot apply', ignored.join('; ')]] : [])];
  return `# Prints a field around a time, newest first. Change TIME, and it starts from the first entry at or after that.
# Set ES_URL to the address of the engine, and ES_AUTH to an Authorization header value if it needs one.
${notes.map((note) => remark(note.join(': '))).join('')}TIME=${quoted(isoTime(rows[centreAt]?.time ?? { ms: 0, nanos: 0 }))}
ID=${quoted(own?.id ?? '')}
OLDER=${counts.older}
NEWER=${own ? counts.newer : Math.max(0, counts.newer - 1)}
FIELD=${quoted(field)}
EXTRACT=${quoted(expression)}
WITHIN=${within}
INDEX=${quoted(index)}
TIME_FIELD=${quoted(source.timeField)}

jq -nc --arg time "$TIME" --argjson older "$OLDER" --argjson newer "$NEWER" --arg field "$FIELD" \\
  --arg within "$WITHIN" --arg index "$INDEX" --arg timefield "$TIME_FIELD" --argjson ties ${quoted(stringifyExact(ties))} \\
  --argjson filters ${quoted(stringifyExact(filters))} --argjson options ${quoted(stringifyExact(options))} '
  ${BUILD}' |
curl -sS --max-time 60 "\${ES_URL:?Set ES_URL}/_msearch" -H "Authorization: \${ES_AUTH:-}" \\
  -H 'Content-Type: application/x-ndjson' --data-binary @- |
jq -r --arg field "$FIELD" --arg extract "$EXTRACT" --arg timefield "$TIME_FIELD" --arg id "$ID" \\
  --argjson older "$OLDER" --argjson newer "$NEWER" '
  ${PRINT}'
`;
}
