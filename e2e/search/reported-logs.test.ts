// Made-up logs in the shapes that people have reported, each with the rows and the value that are right for it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { columnsOf } from '../../src/panel/rows/columns';
import { rowText } from '../../src/panel/rows/row-text';
import { idsOf } from '../../tools/drivers/direct-client';
import { around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const FOLDER = new URL('../support/reported-logs/', import.meta.url);

test.each(readdirSync(FOLDER))('%s', async (file) => {
  const {
    docs,
    properties,
    timeField,
    anchor,
    field,
    expect: right,
  } = JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'));
  const indices = [...new Set(docs.map(({ index }) => index))].map((name) => ({
    properties,
    docs: docs.filter(({ index }) => index === name).map(({ id, source }) => ({ id, source })),
  }));
  const direct = await testEngine.create(indices, { timeField });
  const table = await direct.lookUp(around(anchor, 3, 3, { field }));
  const [best] = table.values;
  const shown = table.rows.map(({ entry }) => rowText(entry, columnsOf(table).varying).text).join('\n');
  expect.soft(idsOf(table)).toEqual(right.order);
  if (right.notLinked) expect.soft(best?.verdict).not.toBe('linked');
  else expect.soft([best?.value, best?.verdict]).toEqual([right.value, expect.stringMatching(/linked|likely/)]);
  expect.soft(right.shows.filter((text) => !shown.includes(text))).toEqual([]);
  expect.soft(right.hides.filter((text) => shown.includes(text))).toEqual([]);
});
