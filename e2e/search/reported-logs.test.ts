// Made-up logs in the shapes that people have reported, each with the rows and the value that are right for it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { columnsOf } from '../../src/panel/rows/columns';
import { rowText } from '../../src/panel/rows/row-text';
import { idsOf } from '../../tools/drivers/direct-client';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const FOLDER = new URL('../support/reported-logs/', import.meta.url);

const swapping =
  (...pairs) =>
  (text) =>
    pairs.reduce((changed, [from, to]) => changed.replaceAll(from, to), text);

/** Other forms of each report, as changes to its text. */
const VARIATIONS = {
  'amazon-trace-header.json': {
    'with the header’s other parts': swapping([/(Root=1-[\da-f-]{33})/g, '$1;Parent=53995c3f42cd8ad8;Sampled=1']),
    'without its name': swapping(['Root=1-', '1-']),
  },
  'at-sign-keys.json': {
    'with hosts for pods': swapping(['k8s@pod@name', 'host@name']),
    'with containers for pods': swapping(
      ['k8s@container@name', 'k8s@deployment@name'],
      ['k8s@pod@name', 'container@id'],
    ),
  },
  'empty-until-known.json': {
    'with a dash': swapping(['"user":""', '"user":"-"']),
    'with a space': swapping(['"user":""', '"user":" "']),
  },
  'event-sequence.json': {
    'as a nested field': swapping([/"event\.sequence":(\d+)/g, '"event":{"sequence":$1}']),
    'as text': swapping([/"event\.sequence":(\d+)/g, '"event.sequence":"$1"'], ['"long"', '"keyword"']),
  },
  'id-in-quoted-json.json': {
    'with other names': swapping(['eventId', 'ref'], ['payload', 'body']),
    'in message': swapping(['"log":', '"message":'], ['log:customerId', 'message:customerId']),
  },
  'journal-stream-id.json': {
    'under names that say nothing': swapping(['STREAM_ID', 'PIPE'], ['INVOCATION_ID', 'RUN']),
    'with the process in a field of its own': swapping(['"PID"', '"_PID"']),
  },
  'key-issued-earlier.json': {
    'issued hours earlier': swapping(['2023-03-14T09:19:00Z', '2023-03-14T01:19:00Z']),
    'under another name': swapping(['"credentials":{"accessKeyId"', '"issued":{"token"']),
  },
  'merged-json-line.json': {
    'under another key': swapping(['log_processed', 'app']),
    'with message for msg': swapping(['"msg":', '"message":']),
  },
};

const reports = readdirSync(FOLDER).flatMap((file) => {
  const text = JSON.stringify(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')));
  const varied = Object.entries(VARIATIONS[file]).map(([name, vary]) => [`${file}, ${name}`, vary(text), text]);
  return [[file, text, ''], ...varied];
});

test.each(reports)('%s', async (_, text, original) => {
  expect(text === original, 'the variation changes nothing').toBe(false);
  const { docs, properties, timeField, anchor, field, expect: right } = JSON.parse(text);
  const indices = [...new Set(docs.map(({ index }) => index))].map((name) => ({
    properties,
    docs: docs.filter(({ index }) => index === name).map(({ id, source }) => ({ id, source })),
  }));
  const direct = await testEngine.create(indices, { timeField });
  const table = await direct.lookUp(around(anchor, 3, 3, { field }));
  const [best] = table.values;
  const shown = table.rows.map(({ entry }) => rowText(entry, columnsOf(table).varying).text).join('\n');
  expect.soft(idsOf(table)).toEqual(right.order);
  if (right.notLinked) expect.soft([best?.verdict, table.request.entries]).toEqual(['nearest', []]);
  else expect.soft([best?.value, best?.verdict]).toEqual([right.value, expect.stringMatching(/linked|likely/)]);
  expect.soft(right.shows.filter((text) => !shown.includes(text))).toEqual([]);
  expect.soft(right.hides.filter((text) => shown.includes(text))).toEqual([]);
});
