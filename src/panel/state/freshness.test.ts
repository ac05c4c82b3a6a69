// However a panel got to its choices, it ends up showing what a fresh lookup of them shows.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entry, series, T0, uuid } from '../../../e2e/support/entries';
import { newStore, opened, rowsIn, settled } from '../../../e2e/support/stores';
import { memoryView } from '../../../tools/drivers/memory-view';
import { gate } from '../../../tools/drivers/proxy';
import { SearchError } from '../../search/search';

const MESSAGES = ['Started', 'Polling', 'Polling', 'Charging', 'Done'];
const fieldsOf = (n) => ({
  message: MESSAGES[n % 5],
  pod: `p${Math.floor(n / 5) % 2}`,
  ...(n % 5 !== 2 && { request_id: uuid(Math.floor(n / 5)) }),
  ...(n % 5 === 0 && { user: `u${n}` }),
});

const oneOf = (name, ...values) => fc.record({ [name]: fc.constantFrom(...values) });
const choice = fc.oneof(
  ...['older', 'newer'].map((side) => oneOf(side, 0, 3, 12, 70)),
  ...['onlyRelated', 'onlyWithField', 'foldsRepeats', 'onlyMatching'].map((name) => oneOf(name, true, false)),
  oneOf('field', '', 'user', 'pod'),
  oneOf('scope', [], ['pod']),
  oneOf('hidden', [], ['Polling'], ['Polling', 'Done']),
  oneOf('find', '', 'u90', '-charging'),
  oneOf('withinMs', undefined, 4000),
);

const STEPS = {
  refresh: ({ store }) => store.refresh(),
  cancel: ({ store }) => store.cancel(),
  retry: ({ store }) => store.retry(),
  back: ({ store }) => store.back(),
  'anchor on a row': ({ store }) => {
    const row = store.table.value?.rows.findLast((each) => each.entry);
    if (row) store.anchorOn(row.entry);
  },
  'click the timeline': ({ store }) => store.goTo(T0 + 95_000),
  // Only Refresh promises to show it.
  'a late entry': ({ store, view }) => {
    const n = view.docs.length;
    view.docs.push(entry(`late${n}`, 98_000 + (n % 4) * 1000 + n, { ...fieldsOf(100), user: `late${n}` }));
    store.refresh();
  },
  'fail searches': ({ view }) => {
    view.beforeReply = () => Promise.reject(new SearchError({ message: 'Down.' }));
  },
  'slow searches': (world) => {
    world.view.beforeReply = () => world.held.opened;
  },
  heal: (world) => {
    world.view.beforeReply = undefined;
    world.held.open();
    world.held = gate();
  },
};

const step = fc.record({
  what: fc.oneof(choice, fc.constantFrom(...Object.keys(STEPS))),
  // Searches leave on a timer, so each of these lets one more round trip pass.
  turns: fc.constantFrom(0, 0, 1, 2, 8),
});

function summaryOf(store) {
  const { table, isBusy, trouble } = store.shown.value;
  return {
    rows: rowsIn(store),
    repeats: table.rows.map(({ repeats }) => repeats?.length),
    values: table.values.map(({ value, verdict }) => [value, verdict]),
    request: table.request.entries,
    ...{ isBusy, trouble, oldSince: table.oldSince },
  };
}

/** Sequences that longer runs have found to go wrong. */
const examples = [{ withinMs: 4000 }, { newer: 0 }].map((first) => [
  [first, { foldsRepeats: true }].map((what) => ({ what, turns: 0 })),
]);

test('random steps settle on the result of a fresh lookup', async () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 14, size: 'max' }), async (steps) => {
    const view = memoryView(series(200, fieldsOf));
    const world = { view, store: await opened(view, 'e101'), held: gate() };
    const { store } = world;
    for (const { what, turns } of steps) {
      if (typeof what === 'string') STEPS[what](world);
      else store.choose(what);
      for (let turn = 0; turn < turns; turn++) await new Promise((resolve) => setTimeout(resolve));
    }
    STEPS.heal(world);
    await store.loaded;
    const { trouble, activity } = store.shown.value;
    if (trouble || activity.kind === 'cancelled') store.retry();
    const [{ centre, choices }, fresh] = [store.visits.value.at(-1), newStore()];
    fresh.open({ dataView: memoryView(view.docs), centre }, choices);
    expect(summaryOf(await settled(store))).toEqual(summaryOf(await settled(fresh)));
  });
  const { VICINITY_SEED = 20_240_305, VICINITY_RUNS = 100 } = process.env;
  await fc.assert(property, { seed: Number(VICINITY_SEED), numRuns: Number(VICINITY_RUNS), examples });
}, 900_000);
