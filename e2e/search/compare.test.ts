// How a request differs from the earlier ones of its kind.
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/entries/time';
import { comparisonText, differenceLine } from '../../src/panel/text/comparison';
import { CALM_REQUESTS, INCIDENT_START, longIncident, REQUESTS_APART } from '../../tools/sample/long-incident';
import { uuid } from '../support/entries';
import { answered, around, useEngine } from '../support/test-engine';

const testEngine = useEngine();
const TROUBLE = INCIDENT_START + CALM_REQUESTS * REQUESTS_APART;

async function pressed(direct, id, { chosenMs, ...changes } = {}) {
  const { result } = await direct.lookUp(around(id, 0, 0, changes));
  direct.batches.length = 0;
  const state = { ...(await direct.compare(result, chosenMs)), chosenMs };
  const { differences = [] } = state.comparison ?? {};
  return {
    ...state.comparison,
    text: comparisonText(state, { entry: result.anchor, timeZone: 'UTC' }),
    lines: differences.map((difference) => differenceLine(difference, state)),
    found: differences.map(({ kind, service, after }) => `${kind} in ${service} after ${after?.id}`),
  };
}

const logOf = (options, spec = {}) => testEngine.create({ docs: longIncident(options), shards: 2, ...spec });
const changed = (docs, change) => docs.flatMap(({ id, source }) => change(id, source) ?? { id, source });

test.each(
  ['id', 'thread'].flatMap((joinedBy) => [
    [joinedBy, 'return', 'missing', 'query'],
    [joinedBy, 'error', 'extra', 'query'],
    [joinedBy, 'retry', 'extra', 'query'],
    [joinedBy, 'delay', 'slow', 'query'],
  ]),
)('joined by %s, a %s that has lasted an hour is found', async (joinedBy, fault, kind, after) => {
  const direct = await logOf({ joinedBy, fault });
  const { found, usual, alsoIn } = await pressed(direct, 'r265-end');
  expect(found).toEqual([`${kind} in ${joinedBy === 'id' ? 'stock' : 'shop'} after r265-${after}`]);
  expect(usual.at(-1).ms).toBeLessThan(TROUBLE);
  expect(alsoIn.count).toBe(alsoIn.total);
  expect(answered(direct).length, 'round trips').toBeLessThanOrEqual(joinedBy === 'id' ? 3 : 5);
  expect((await pressed(direct, 'r80-end')).text).toMatch(/^Like the \d\d earlier requests, from 09:00:00 to /);
});

test('each difference is one sentence, with its counts', async () => {
  const sentenceFor = async (fault) =>
    (await pressed(await logOf({ fault, count: 20, hits: (n) => n === 18 }), 'r18-end')).lines;
  expect(await sentenceFor('return')).toEqual([
    'Missing in stock: “Reserved the goods” follows “Querying shelf 18” in 15 of 15 earlier requests, but not here.',
  ]);
  expect(await sentenceFor('error')).toEqual([
    'Extra in stock: “Lock 18 is held” follows “Querying shelf 18”, while 15 of 15 earlier requests lack it.',
  ]);
  expect((await sentenceFor('delay'))[0]).toMatch(
    /^Slower in stock: 50\d ms passed before “Reserved the goods”, where 1\d of 15 earlier requests took at most \d ms, and usually \d ms\.$/,
  );
});

test('a long id leaves room for the words of a quotation', async () => {
  const docs = changed(longIncident({ fault: 'return', count: 20, hits: (n) => n === 18 }), (id, source) => ({
    id,
    source: { ...source, message: source.message.replace(/shelf (\d+)/, (_, n) => `shelf ${uuid(n)} again`) },
  }));
  const { lines } = await pressed(await testEngine.create({ docs }), 'r18-end');
  expect(lines[0]).toContain('follows “Querying shelf 00180e75… again” in');
});

test('an error that is no difference is said to be usual', async () => {
  const direct = await logOf({ fault: 'error', count: 20, hits: (n) => n % 2 === 0 });
  expect((await pressed(direct, 'r18-end')).text).toMatch(
    /^Like the 1\d .* Its error is also in [789] of them, so it counts as usual\.$/,
  );
  expect((await pressed(direct, 'r19-end')).text).not.toContain('error');
});

test('a trouble that hits one pod of two is found, and a branch that was always taken is not', async () => {
  const onOnePod = await logOf({ fault: 'return', hits: (n) => n >= CALM_REQUESTS && n % 2 === 1 });
  expect((await pressed(onOnePod, 'r265-end')).found).toEqual(['missing in stock after r265-query']);
  const always = await logOf({ fault: 'return', hits: (n) => n % 4 === 1 });
  expect((await pressed(always, 'r265-end')).found).toEqual([]);
});

test('the user can choose the time to compare with', async () => {
  const direct = await logOf({ fault: 'return', hits: (n) => n < CALM_REQUESTS });
  expect((await pressed(direct, 'r50-end')).found).toEqual([]);
  const { found, text } = await pressed(direct, 'r50-end', { chosenMs: TROUBLE + 30 * MINUTE });
  expect(found).toEqual(['missing in stock after r50-query']);
  expect(text).toMatch(/^Compared with 30 other requests, from 09:5\d:\d\d to 10:0\d:\d\d\.$/);
  expect((await pressed(direct, 'r50-end', { chosenMs: TROUBLE + 3 * DAY })).text).toBe(
    'Too few to compare: no other request of this kind was found within a day of that time. At least 5 are needed.',
  );
});

test('with under five earlier requests it claims nothing', async () => {
  const direct = await logOf({ fault: 'return', count: 8, hits: (n) => n === 4 || n === 7 });
  expect(await pressed(direct, 'r4-end')).toMatchObject({ outcome: 'too few', count: 4, found: [] });
});

test('requests to another path, or that only pass through this one, are of another kind', async () => {
  const docs = longIncident({ fault: 'return', count: 30, hits: (n) => n === 28 });
  const otherPath = changed(docs, (id, source) =>
    /^r2?\d-start|^r1\d-start/.test(id) && id !== 'r28-start'
      ? { id, source: { ...source, message: source.message.replace('checkout', 'refund') } }
      : undefined,
  );
  expect(await pressed(await testEngine.create({ docs: otherPath }), 'r28-end')).toMatchObject({ count: 0 });
  const called = changed(docs, (id, source) => {
    const before = (n) => ({ ...source, '@timestamp': Date.parse(source['@timestamp']) - n, message: 'Batch step' });
    return id.endsWith('start') && id !== 'r28-start'
      ? [1, 2, 3].map((n) => ({ source: before(n) })).concat({ id, source })
      : undefined;
  });
  expect(await pressed(await testEngine.create({ docs: called }), 'r28-end')).toMatchObject({ count: 0 });
});

test('a service that stopped is named before the one that it never called', async () => {
  const without = (steps) => changed(longIncident({ count: 20 }), (id) => (steps.test(id) ? [] : undefined));
  const cartStopped = await testEngine.create({ docs: without(/^r18-(item|query|reserved)/) });
  expect((await pressed(cartStopped, 'r18-end')).found).toEqual(['missing in cart after r18-hello']);
  const stockIsDown = await testEngine.create({ docs: without(/^r18-(query|reserved)/) });
  expect((await pressed(stockIsDown, 'r18-end')).found).toEqual(['missing in stock after r18-item0']);
});

test.each([
  ['No route to stock', 'stock'],
  ['The basket is empty', 'cart'],
])('where a service logs %j and makes no call, %s is named first', async (words, service) => {
  const docs = changed(longIncident({ count: 20 }), (id, source) => {
    const inCart = (text) => ({ ...source, message: text, kubernetes: { pod: { name: 'cart-0' } } });
    if (id === 'r18-query') return { id, source: inCart(`ERROR ${words}`) };
    if (id === 'r18-reserved') return [];
    return id.endsWith('reserved') ? { id, source: inCart('INFO The goods are ours') } : undefined;
  });
  const { found } = await pressed(await testEngine.create({ docs }), 'r18-end');
  expect(found).toEqual([`missing in ${service} after r18-item0`, 'extra in cart after r18-item0']);
});

test('lines that only swapped places, as when clocks differ, are no difference', async () => {
  const docs = longIncident({ count: 20 });
  const timeOf = (id) => docs.find((doc) => doc.id === id).source['@timestamp'];
  const swapped = { 'r18-hello': timeOf('r18-query'), 'r18-query': timeOf('r18-hello') };
  const skewed = changed(docs, (id, source) => swapped[id] && { id, source: { ...source, '@timestamp': swapped[id] } });
  expect(await pressed(await testEngine.create({ docs: skewed }), 'r18-end')).toMatchObject({
    outcome: 'compared',
    found: [],
  });
});

test('steps are missing at a request’s end only once it must have ended', async () => {
  const stopping = async (options, last) => {
    const docs = longIncident({ count: 20, ...options }).filter(
      ({ id }) => !new RegExp(`^r${last}-(reserved|end)`).test(id),
    );
    const { found, openEnd } = await pressed(await testEngine.create({ docs }), `r${last}-query`);
    return [found, openEnd];
  };
  expect(await stopping({}, 18)).toEqual([['missing in stock after r18-query'], undefined]);
  expect(await stopping({}, 19), 'the log ends there').toEqual([[], 'running']);
  const justNow = { startMs: Date.now() - 18 * REQUESTS_APART };
  expect(await stopping(justNow, 18), 'its lines may be on their way').toEqual([[], 'running']);
});

function longRequests(lengthOf) {
  const lineOf = (request, step) => ({
    id: `r${request}-${step}`,
    source: {
      '@timestamp': INCIDENT_START + request * HOUR + step,
      message: step === 0 ? 'Import started' : step === 150 && request !== 7 ? 'Half way' : 'Row read',
      request_id: uuid(request),
    },
  });
  return {
    docs: Array.from({ length: 9 }, (_, request) =>
      Array.from({ length: lengthOf(request) }, (_, step) => lineOf(request, step)),
    ).flat(),
  };
}

test('long requests are read whole, within about 3,000 entries', async () => {
  const direct = await testEngine.create(longRequests(() => 400));
  const { found, usual } = await pressed(direct, 'r7-3');
  expect([found[0], usual.length]).toEqual([expect.stringMatching(/^missing .* after r7-1(49|50)$/), 5]);
  expect(answered(direct).reduce((sum, { reply }) => sum + reply.split('"request_id"').length - 1, 0)).toBeLessThan(
    3000,
  );
});

test('a request too long to read has no missing steps at its end, and too long earlier ones are not used', async () => {
  const cut = await pressed(await testEngine.create(longRequests((request) => (request === 8 ? 1100 : 160))), 'r8-3');
  expect([cut.openEnd, cut.found.filter((text) => text.startsWith('missing'))]).toEqual(['cut', []]);
  expect(await pressed(await testEngine.create(longRequests(() => 700)), 'r8-3')).toMatchObject({
    outcome: 'too few',
    count: 2,
    unread: 6,
  });
});

test('where the index lacks the words of a message, its service’s lines are looked through', async () => {
  const direct = await logOf({ fault: 'return' }, { properties: { message: { type: 'keyword' } } });
  expect((await pressed(direct, 'r265-end')).found).toEqual(['missing in stock after r265-query']);
});

test('"Same as" narrows the earlier requests too', async () => {
  const direct = await logOf({ joinedBy: 'thread', fault: 'return' });
  const { found, usual } = await pressed(direct, 'r265-end', { scope: ['kubernetes.pod.name'] });
  expect(found).toEqual(['missing in shop after r265-query']);
  expect(new Set(usual.map(({ id }) => Number.parseInt(id.slice(1), 10) % 2))).toEqual(new Set([1]));
});

test.each([0, 1, 2])('if a shard fails in round trip %i, nothing is claimed', async (failing) => {
  const direct = await logOf({ fault: 'return' });
  const { result } = await direct.lookUp(around('r265-end', 0, 0));
  const { search } = direct.context;
  let trip = 0;
  direct.context.search = async (...asked) => {
    const outcomes = await search(...asked);
    // An old engine first refuses what it does not know, and no shard takes part in that.
    if (outcomes.some((outcome) => 'failure' in outcome)) return outcomes;
    const gaps = trip++ === failing ? ['1 of 2 shards failed.'] : [];
    return outcomes.map((outcome) => ({ ...outcome, gaps }));
  };
  expect((await direct.compare(result)).comparison).toEqual({
    outcome: 'failed',
    failure: { message: 'A search was incomplete.', reason: '1 of 2 shards failed.' },
  });
});

test('every search is bounded in time', async () => {
  const direct = await logOf({ fault: 'return' });
  await pressed(direct, 'r265-end');
  const bodies = answered(direct).flatMap((batch) => batch.bodies);
  expect(bodies.length).toBeGreaterThan(10);
  expect(bodies.filter((body) => !/"gte":\d+,"lt":\d+/.test(body) || !body.includes('"timeout"'))).toEqual([]);
});
