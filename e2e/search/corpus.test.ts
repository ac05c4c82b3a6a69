// Scores the shipped lookup on the made-up corpus, and shows that the corpus needs every rule.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { pickableIds } from '../../src/entries/correlation-ids';
import { oncePer } from '../../src/entries/memo';
import { ID_RULES } from '../../src/evidence/id-rules';
import { CUT_RULES, MARK_RULES } from '../../src/evidence/stream-rules';
import { connectDirect } from '../../tools/drivers/direct-client';
import { BY_ID } from '../../tools/sample/corpus/by-id';
import { BY_STREAM } from '../../tools/sample/corpus/by-stream';
import { timeAt } from '../support/entries';
import { ask, useEngine } from '../support/test-engine';

const testEngine = useEngine({ keepsIndices: true });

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
  // Kibana 6 has no route that rounds.
  const [exact, rounding] = [false, testEngine.engine.major !== 6].map((rounds) => {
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

/** The same lookups must pass with every rule and fail without one, so both kinds of test share each log. */
const loadedOnce = oncePer(loaded);

test.each([...BY_ID, ...BY_STREAM])('$name', async (each) => {
  const { right, exact, rounding } = await loadedOnce(each);
  expect([await exact(), await rounding()]).toEqual([right, right]);
});

test.each([
  ['ids', BY_ID, ID_RULES, 'applies', false],
  ['opening and closing lines', BY_STREAM, MARK_RULES, 'find', undefined],
  ['cutting a thread', BY_STREAM, CUT_RULES, 'find', []],
])('without any one rule about %s, some answer is wrong', async (_, corpus, rules, method, nothing) => {
  const getsOneWrong = async () => {
    for (const each of corpus) {
      const { right, exact } = await loadedOnce(each);
      if (JSON.stringify(await exact()) !== JSON.stringify(right)) return true;
    }
    return false;
  };
  const needless = [];
  for (const rule of rules) {
    const removed = vi.spyOn(rule, method).mockReturnValue(nothing);
    if (!(await getsOneWrong().finally(() => removed.mockRestore()))) needless.push(rule.name);
  }
  expect(needless).toEqual([]);
});

test('the manual lists the same rules, in the same order', () => {
  const manual = readFileSync(new URL('../../docs/evidence.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| \d+ +\| (.+?) +\|/gm)].map(([, name]) => name);
  expect(rows).toEqual([...ID_RULES, ...MARK_RULES, ...CUT_RULES].map(({ name }) => name));
});
