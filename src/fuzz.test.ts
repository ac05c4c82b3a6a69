// Every parser of ours takes text that strangers wrote. None may throw.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choosableIn, chosenValue, resolveField } from './entries/chosen-field';
import { hasId, idsIn } from './entries/correlation-ids';
import { parseExact, stringifyExact } from './entries/json';
import { fieldFor, wordsIn } from './entries/pointing';
import { splitLine } from './entries/prefix';
import { readingOf } from './entries/reading';
import { refineTime } from './entries/time';
import { failureOfReply, gapsIn } from './kibana/failures';
import { addressOf } from './kibana/http';
import { PROTOCOLS, readSearches } from './kibana/protocols/all';
import { hitsIn } from './kibana/protocols/parts';
import { readCapture, refOfHit, searchSourceOf } from './kibana/read-capture';
import { queryOfFilter, readRoute } from './kibana/routes';
import { entryInUrl, entryUrl } from './kibana/urls';
import { readCount, readDuration } from './panel/input/amounts';
import { readTime } from './panel/input/pasted-time';
import { visibleLine } from './panel/text/visible';
import { originOf } from './settings/address';

const ORIGIN = 'https://kibana.test';
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 500 });
const joined = (...pieces) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 10 })
    .map((parts) => parts.join(''));

const KEYS =
  'params body index batch request searches header query bool must filter must_not ids values terms _uid range sort size search_after version aggs fields field format _source excludes constant_score responses rawResponse result id error reason hits _id _shards failures meta match type __proto__ constructor toString'.split(
    ' ',
  );
const { shaped } = fc.letrec((tie) => ({
  shaped: fc.oneof(
    { maxDepth: 7, depthSize: 'large' },
    fc.constantFrom(null, true, 0, 1, '', 'a', 'combined'),
    fc.array(tie('shaped'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie('shaped'), { maxKeys: 5 }),
  ),
}));
const jsonText = fc.oneof(
  fc.string(),
  fc
    .array(
      shaped.map((value) => JSON.stringify(value)),
      { maxLength: 3 },
    )
    .map((lines) => lines.join('\n')),
);

test('requests', () => {
  const paths = fc.constantFrom(
    '/elasticsearch/_msearch',
    '/elasticsearch/%/_search',
    '/internal/search/es',
    '/internal/bsearch',
    '/internal/_msearch',
  );
  check(paths, jsonText, fc.boolean(), shaped, (path, text, onContextPage, hit) => {
    for (const search of readSearches(new URL(ORIGIN + path), text)) {
      const capture = readCapture(search, onContextPage);
      expect(searchSourceOf(capture, 't').excludes.every((name) => typeof name === 'string')).toBe(true);
      expect(typeof refOfHit({ _id: hit, sort: hit, fields: hit }, capture).id).toBe('string');
    }
  });
});

test('replies', () => {
  check(fc.constantFrom(...PROTOCOLS), jsonText, fc.nat(599), (protocol, text, status) => {
    for (const item of protocol.readReply(text))
      expect([...hitsIn(item), ...gapsIn(item?.response ?? {}, false)]).not.toContain(undefined);
    expect(failureOfReply({ status, text }, 'logs').message).toMatch(/\.$/);
  });
});

test('addresses of pages', () => {
  check(
    joined('#/', 'context/', 'doc/', '?', '_a=', '(', ')', 'filters:', '!(', "'", '%', '&id=', 'h@'),
    shaped,
    (rest, stored) => {
      const href = `${ORIGIN}/app/discover#/${rest}`;
      const route = readRoute(href, () => JSON.stringify({ filters: stored }));
      expect(route.filters?.map(queryOfFilter) ?? []).not.toContain(undefined);
      expect(['string', 'undefined']).toContain(typeof entryInUrl(href, true)?.id);
    },
  );
});

test('any id survives its link', () => {
  check(fc.string({ unit: 'grapheme', minLength: 1 }), (id) => {
    const base = { origin: ORIGIN, route: { basePath: '', app: 'discover' }, viewId: 'v', isTyped: false };
    expect(entryInUrl(entryUrl(base, { index: 'i', id }), false).id).toBe(id);
  });
});

test('no basePath or index steers a call elsewhere', () => {
  const crafted = joined('/', '..', '.', '%2e', '%2f', '\\', '@', ':', '?', '#', 'other.test', '\t', 'a');
  check(crafted, crafted, (basePath, index) => {
    const address = addressOf(
      { method: 'POST', basePath, route: `/elasticsearch/${encodeURIComponent(index)}/_search` },
      ORIGIN,
    );
    expect(address ?? `${ORIGIN}/elasticsearch/refused/_search`).toMatch(
      /^https:\/\/kibana\.test(?:\/[^/?#]+)*\/elasticsearch\/[^/?#]+\/_search$/,
    );
  });
});

test('exact JSON agrees with JSON, and keeps any integer', () => {
  check(fc.json(), fc.bigInt(), (text, integer) => {
    const written = stringifyExact(parseExact(`[${text},${integer}]`));
    expect(JSON.parse(written)[0]).toEqual(JSON.parse(text));
    expect(written.endsWith(`,${integer}]`)).toBe(true);
  });
});

test('a long integer inside a string stays text, whatever stands around it', () => {
  const text = joined('9007199254740993', ':', ',', '[', ']', '}', ' ', '-', '"', '\\');
  check(text, text, (name, value) => {
    const written = `{${JSON.stringify(`k${name}`)}:${JSON.stringify(value)},"long":9007199254740993}`;
    expect(stringifyExact(parseExact(written))).toBe(written);
  });
});

test('log text and chosen fields', () => {
  const text = joined('{', '}', '"', '\\', 'k', '=', ':', ' ', '<value>', 'message', '.', '\u202E', '\n');
  check(text, text, shaped, (message, typed, other) => {
    const document = { source: { message, other }, computed: {} };
    const { field } = resolveField(typed, new Set(choosableIn(document)));
    expect(visibleLine(`${stringifyExact(chosenValue(document, field) ?? null)}${message}`)).not.toMatch(
      /[\p{Cc}\p{Bidi_Control}]/u,
    );
    expect(idsIn(document).filter((key) => !hasId(document, key))).toEqual([]);
    expect(readingOf(document).message).toBeTypeOf('string');
    expect(refineTime(1042, message).nanos).toBeLessThan(1e6);
  });
});

test('prefixes, and what is pointed at in them', () => {
  const line = joined(
    '[',
    ']',
    '(',
    ' ',
    ':',
    ' - ',
    'INFO',
    '10:00:00.1',
    'a.b.C',
    '12',
    'k=',
    '"',
    '\\n',
    'GET',
    '<any>',
  );
  check(line, line, fc.nat(), (message, other, at) => {
    expect(splitLine(message).reduce((sum, { text }) => sum + text, '')).toBe(message);
    const [entry, ...others] = [message, other].map((text) => ({ source: { message: text }, computed: {} }));
    const text = readingOf(entry).message;
    const word = wordsIn(text).at(at % (wordsIn(text).length || 1));
    const field = word && fieldFor(entry, { text, ...word }, others);
    if (field) expect(String(chosenValue(entry, field))).toBe(text.slice(word.start, word.end));
  });
});

test.each(['[', '[a]', 'a.', 'a:', '1 ', ' ', '- ', 'a=', 'a=" ', '\\', '\\n', 'C:\\', '{"a":', '/', '会：'])(
  'a line of a million times %j is read without running away',
  (piece) => {
    const entry = { source: { message: `10:00:00.1 INFO ${piece.repeat(1_000_000)} end` }, computed: {} };
    expect(readingOf(entry).prefix.level).toBe('INFO');
    expect(choosableIn(entry)).toContain('message');
    expect(chosenValue(entry, '<any><any> <value> absent')).toBeUndefined();
  },
);

test('what people type gives a value or a message', () => {
  const typed = joined(
    '2024',
    '03',
    '5',
    '-',
    '/',
    ':',
    ' ',
    'T',
    'Z',
    '+',
    '.',
    ',',
    'mar',
    'pm',
    '1709632800',
    '[',
    's',
    'http://',
    '99999999999999999999',
  );
  check(typed, (text) => {
    const time = readTime(text, 'Asia/Kolkata', 0);
    expect(time.problem ?? new Date(time.value.ms).toISOString()).toBeTruthy();
    for (const reading of [readCount(text), readDuration(text), originOf(text)])
      expect(Object.values(reading)).not.toContain(Number.NaN);
  });
});
