// The answer, related entries and their ids, as the user meets them.
import { gate } from '../../tools/drivers/proxy';
import { entry, ids, series } from '../support/entries';
import { expect, test } from '../support/journey-fixtures';

const story = series(
  170,
  (n) =>
    ({
      10: { message: 'session s-7f3a9c21d4 opened', who: { account: 'first' }, service: 'gate' },
      127: { message: 'job j-55e1b0c977 queued by session s-7f3a9c21d4', service: 'queue' },
      129: { message: 'session s-0b1c2d3e4f opened', who: { account: 'second' } },
      130: { message: 'job j-55e1b0c977 crashed on shelf', service: 'worker' },
      160: { message: 'shelf emptied' },
    })[n],
);
const isEvidence = ({ isSearch, body }) => isSearch && body.includes('j-55e1b0c977');

test('with no typing, related entries suggest a field, and one click gives a two-step link', async ({
  relay,
  panel,
  openContext,
}) => {
  await openContext({ docs: story }, 'e130');
  await panel.shows(ids(125, 135));
  expect(relay.searches.length, 'the rows, and at most three more').toBeLessThanOrEqual(4);
  await expect(panel.root.locator('[data-related]')).toHaveAttribute('data-doc-id', 'e127');
  await expect(panel.row('e127').locator('mark')).toHaveText(['j-55e1b0c977', 's-7f3a9c21d4']);
  await expect(panel.root).toContainText(
    '3 entries · 2 min · 3 services · matched by job j-55e1b0c977, session s-7f3a9c21d4',
  );
  await panel.button('who.account first').click();
  await expect(panel.values).toHaveText([
    /^firstLinked: through job j-55e1b0c977, then session s-7f3a9c21d4/,
    /^second(?!.*Linked)/,
  ]);
});

test('only related entries are shown and exported, and follow the ids', async ({ panel, openContext }) => {
  await openContext({ docs: story }, 'e130');
  await panel.input('Only related entries').check();
  await panel.shows(['e10', 'e127', 'e130']);
  await expect(panel.status).toHaveText('The whole request.');
  await panel.openDrawer('Export');
  const markdown = await panel.copied(() => panel.button('Copy as Markdown').click());
  expect(markdown.match(/^\|.*?`(\w+)`/gm).map((row) => row.split('`')[1])).toEqual(['worker', 'queue', 'gate']);

  await panel.openDrawer('View');
  await panel.root.getByLabel('s-7f3a9c21d4').uncheck();
  await panel.shows(['e127', 'e130']);
  await panel.type('Also match by', 'nowhere');
  await expect(panel.alert).toContainText('This entry has no word or field “nowhere”');
  await panel.type('Also match by', 'shelf');
  await panel.shows(['e127', 'e130', 'e160']);
  await panel.root.getByLabel('s-7f3a9c21d4').check();
  await panel.shows(['e10', 'e127', 'e130', 'e160']);
  await panel.input('Only related entries').uncheck();
  await panel.shows(ids(125, 135));
});

test('rows never wait for evidence, and when it fails nothing is Linked', async ({ relay, panel, openContext }) => {
  const held = gate();
  relay.intercept = (passing) =>
    isEvidence(passing) ? held.opened.then(() => ({ status: 504, body: 'Timeout' })) : undefined;
  await openContext({ docs: story }, 'e130');
  await panel.type('Field', 'who.account');
  await expect.poll(() => panel.ids()).toEqual(ids(125, 135));
  await expect(panel.root).toHaveAttribute('aria-busy', 'true');
  held.open();
  await expect(panel.alert).toContainText(/The search for evidence failed.*504/);
  await expect(panel.values).toHaveText([/^secondNearest only/]);
  relay.intercept = undefined;
  await panel.button('Retry').click();
  await expect(panel.values.first()).toContainText('firstLinked');
});

test('a pasted name is understood, and a slip gets the nearest name to click', async ({ panel, openContext }) => {
  await openContext({ docs: story }, 'e60');
  for (const typed of ['"who.account"', 'who.account:']) {
    await panel.set({ Field: typed });
    await expect(panel.input('Field')).toHaveValue('who.account');
  }
  await panel.set({ Field: 'who.acount' });
  await expect(panel.root).toContainText('No such field exists: who.acount');
  await panel.button('who.account').click();
  await expect(panel.values.first()).toHaveAttribute('data-value', 'first');
  await expect(panel.values.first()).toContainText('a toss-up among 2');
});

test('says that there is none within 24 hours, and looks further when asked', async ({ panel, openContext }) => {
  await openContext({ docs: [entry('far', -3 * 86_400_000, { user: 'ann' }), ...series(20)] }, 'e10');
  await panel.set({ Field: 'user' });
  await expect(panel.root).toContainText('None within 24 hours');
  await panel.button('Look further').click();
  await expect(panel.values).toHaveText([/^annNearest only.*3 d older/]);
});

test('the picker shows a value for each name, even one that no row has', async ({ panel, openContext }) => {
  await openContext({ docs: story }, 'e60');
  await panel.shows(ids(55, 65));
  await panel.input('Field').click();
  await expect(panel.root.getByRole('option', { name: /^message / })).toHaveText('message line e60');
  await expect(panel.root.getByRole('option', { name: 'who.account' })).toHaveText('who.account second');
});
