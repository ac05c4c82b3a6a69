// A shell command that prints the chosen field around an entry, with no extension and no Kibana.

import { isInText, prefixPartOf } from '../../entries/chosen-field';
import { type Json, stringifyExact } from '../../entries/json';
import { expressionFor, literal, VALUE_MARK } from '../../entries/patterns';
import { readingOf } from '../../entries/reading';
import { DAY, NANOS_PER_MS, SECOND } from '../../entries/time';
import { idQueryIn } from '../../search/id-query';
import { anyOf, entriesQuery } from '../../search/queries';
import { valueQuery } from '../../search/value-query';
import type { Table } from '../state/table';
import { isoTime } from '../text/format';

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

const BUILD = `def side($order; $size; $range): {index: $index, ignore_unavailable: true},
    ($options + {size: $size, track_total_hits: false, _source: [$timefield, $field], sort: [{($timefield): $order}],
      query: {bool: {filter: ($filters + [{range: {($timefield): ($range + {format: "strict_date_optional_time"})}}])}}});
  side("asc"; $newer + 1; {gte: $time, lte: "\\($time)||+\\($within)"}),
  side("desc"; $older; {lt: $time, gte: "\\($time)||-\\($within)"})`;

const PRINT = `def read($name): [paths as $p | select(($p[-1] | type) == "string" and ($p | map(strings) | join(".")) == $name) | getpath($p)];
  def cut: if $extract == "" then . else strings | capture($extract).v | (fromjson? // .) end;
  def show: if type == "string" and (test("[[:cntrl:]]") | not) then . else tojson end;
  if .error then error(.error | tojson) else .responses end
  | map(if .error then error(.error | tojson) elif .timed_out or ._shards.failed > 0 then error("incomplete reply") else .hits.hits end)
  | (.[0] | reverse) + .[1] | .[]
  | [(._source | read($timefield)[0] | show), ((.fields[$field] // (._source | read($field))) | map(cut | show) | join(" "))]
  | join("\\t")`;

export function asCurl({ question, result, rows, centreAt, source }: Table, index: string): string {
  const { anchor, narrowing } = result;
  const { related } = narrowing;
  const [field, expression] = extraction(question.field, (anchor && readingOf(anchor).messageField) ?? 'message');
  const idQuery = idQueryIn(source);
  const filters: Json[] = [
    ...source.filters,
    ...narrowing.same.filter((same) => !isInText(same.field)).map((same) => valueQuery(same.field, same.value)),
    ...(related
      ? [
          anyOf(
            ...related.ids.map((id) => idQuery(id)),
            entriesQuery([...(anchor ? [anchor] : []), ...related.entries]),
          ),
        ]
      : []),
    ...(narrowing.has && !expression ? [{ exists: { field } }] : []),
  ];
  const options = { ...source.kept, ...(source.fields ? { fields: [field] } : {}) };
  const furthest = Math.max(...[rows[0], rows.at(-1)].map((row) => Math.abs(row?.distance ?? 0) / NANOS_PER_MS));
  const within = question.withinMs ? `${Math.ceil(question.withinMs / SECOND)}s` : `${Math.floor(furthest / DAY) + 1}d`;
  return `# Prints a field around a time, newest first. The order is good to the millisecond only.
# Set ES_URL to the address of the engine, and ES_AUTH to an Authorization header value if it needs one.
TIME=${quoted(isoTime({ ms: rows[centreAt]?.time.ms ?? 0, nanos: 0 }))}
OLDER=${question.older}
NEWER=${question.newer}
FIELD=${quoted(field)}
EXTRACT=${quoted(expression)}
WITHIN=${within}
INDEX=${quoted(index)}
TIME_FIELD=${quoted(source.timeField)}

jq -nc --arg time "$TIME" --argjson older "$OLDER" --argjson newer "$NEWER" --arg field "$FIELD" \\
  --arg within "$WITHIN" --arg index "$INDEX" --arg timefield "$TIME_FIELD" \\
  --argjson filters ${quoted(stringifyExact(filters))} --argjson options ${quoted(stringifyExact(options))} '
  ${BUILD}' |
curl -sS "\${ES_URL:?Set ES_URL}/_msearch" -H "Authorization: \${ES_AUTH:-}" \\
  -H 'Content-Type: application/x-ndjson' --data-binary @- |
jq -r --arg field "$FIELD" --arg extract "$EXTRACT" --arg timefield "$TIME_FIELD" '
  ${PRINT}'
`;
}
