// Scores the shipped lookup on the made-up corpus, and shows that the corpus needs every rule about ids.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { pickableIds } from '../../src/entries/correlation-ids';
import { ID_RULES } from '../../src/evidence/id-rules';
import { connectDirect } from '../../tools/drivers/direct-client';
import { BY_ID } from '../../tools/sample/corpus/by-id';
import { BY_STREAM } from '../../tools/sample/corpus/by-stream';
import { timeAt } from '../support/entries';
import { ask, useEngine } from '../support/test-engine';

const testEngine = useEngine();

const asJson = (source) =>
  JSON.stringify(source, (_, value) => (typeof value === 'bigint' ? `<${value}>` : value)).replace(/"<(\d+)>"/g, '$1');

/** Gives the right answer, and functions that look the anchor up: on an exact route, and on one that rounds long integers. */
async function loaded({ lines, anchor: [request, step], isJoined, verdict, added }) {
  const inOrder = lines.toSorted((a, b) => a.ms - b.ms).map((line, n) => ({ ...line, id: `e${n}` }));
  const docs = inOrder.map(({ id, ms, source }, offset) => ({
    id,
    source: asJson({ '@timestamp': timeAt(ms), ...source, log: { offset } }),
  }));
  const { pattern } = await testEngine.create({ docs });
  const own = inOrder.filter((line) => line.request === request);
  const anchor = own.find((line) => line.step === step);
  const right = {
    request: isJoined ? own.filter((line) => line !== anchor).map(({ id }) => id) : [],
    verdict,
    value: verdict === 'nearest' ? undefined : own.find(({ source }) => source.user).source.user,
  };
  const [exact, rounding] = [false, true].map((rounds) => {
    const direct = connectDirect(testEngine.engine, pattern, {}, rounds);
    return async () => {
      const entry = added && (await ask(direct, anchor.id, '')).table.result.anchor;
      const ids = { off: [], added: entry ? pickableIds(entry).filter(({ text }) => text === added) : [] };
      const { table } = await ask(direct, anchor.id, '', { ids });
      const [value, found] = (await ask(direct, anchor.id, 'user', { ids })).best;
      return {
        request: table.request.entries.map(({ id }) => id),
        verdict: found,
        value: found === 'nearest' ? undefined : value,
      };
    };
  });
  return { right, exact, rounding };
}

test.each([...BY_ID, ...BY_STREAM])('$name', async (each) => {
  const { right, exact, rounding } = await loaded(each);
  expect([await exact(), await rounding()]).toEqual([right, right]);
});

test('without any one rule about ids, some answer is wrong', async () => {
  const cases = [];
  for (const each of BY_ID) cases.push(await loaded(each));
  const getsOneWrong = async () => {
    for (const { right, exact } of cases) if (JSON.stringify(await exact()) !== JSON.stringify(right)) return true;
    return false;
  };
  expect(await getsOneWrong()).toBe(false);
  const needless = [];
  for (const rule of ID_RULES) {
    const removed = vi.spyOn(rule, 'applies').mockReturnValue(false);
    if (!(await getsOneWrong().finally(() => removed.mockRestore()))) needless.push(rule.name);
  }
  expect(needless).toEqual([]);
}, 120_000);

test('the manual lists the same rules, in the same order', () => {
  const manual = readFileSync(new URL('../../docs/evidence.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| \d+ +\| (.+?) +\|/gm)].map(([, name]) => name);
  expect(rows).toEqual(ID_RULES.map(({ name }) => name));
});
