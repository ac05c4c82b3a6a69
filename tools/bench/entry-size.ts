// Whether the work on one entry grows in proportion to its size. It needs no engine and no browser.
import { choosableIn, chosenValue } from '../../src/entries/chosen-field';
import { idsIn, pickableIds } from '../../src/entries/correlation-ids';
import { type JsonObject, parseExact } from '../../src/entries/json';
import { linePatternOf } from '../../src/entries/line-pattern';
import { readingOf } from '../../src/entries/reading';
import { hasWord } from '../../src/entries/words';
import { candidatesOf } from '../../src/evidence/id-kinds';
import { streamOf } from '../../src/evidence/streams';
import { suggestionsFrom } from '../../src/evidence/suggestions';
import { varyingFields } from '../../src/panel/rows/row-text';
import { firstDialect } from '../../src/search/dialect';
import { entryOf } from '../../src/search/hits';
import { LARGE_ENTRIES } from '../sample/large-entries';
import { median } from './report';

const SIZES = [1e6, 10e6];
const RUNS = 3;
const SOURCE = { timeField: '@timestamp', filters: [], kept: {}, excludes: [] };

/** All that the worker and the panel do with an entry, from the engine's reply to Find. */
function work(reply: string): void {
  const read = (hit: JsonObject) => entryOf({ ...hit, sort: [0, 0] }, SOURCE, firstDialect(SOURCE), true);
  const [entry, other] = [read({ _source: parseExact(reply) }), read({ _source: { message: 'Done' } })];
  for (const step of [readingOf, linePatternOf, choosableIn, idsIn, pickableIds, candidatesOf]) step(entry);
  for (const field of ['items.id', 'message:user', 'user <value> failed', '<any> <value>']) chosenValue(entry, field);
  streamOf(entry, { off: [], added: [] });
  suggestionsFrom([entry], other, [], true);
  varyingFields([entry, other]);
  hasWord(entry, 'absent');
}

function timeOf(source: JsonObject): number {
  const reply = JSON.stringify(source);
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    work(reply);
    return performance.now() - start;
  });
  return median(times);
}

export async function main(): Promise<number> {
  console.log(`| Entry | 1 MB | 10 MB | Ratio |\n| --- | --- | --- | --- |`);
  for (const [shape, make] of Object.entries(LARGE_ENTRIES)) {
    const [small = 0, large = 0] = SIZES.map((bytes) => timeOf(make(bytes)));
    console.log(`| ${shape} | ${Math.round(small)} ms | ${Math.round(large)} ms | ${(large / small).toFixed(1)} |`);
  }
  return 0;
}
