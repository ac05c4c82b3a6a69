import { expect, type Locator, type Page } from '@playwright/test';

export interface RowActions {
  /** Opens the row at a position counted from 0, and returns its details: a table row or the flyout. */
  openRow(page: Page, position: number): Promise<Locator>;
  /** The button that opens that row, once it is drawn. */
  toggleOf(page: Page, position: number): Promise<Locator>;
  /** Closes the flyout, or in a table the row at `position` (by default the first that is open). */
  closeRow(page: Page, position?: number): Promise<void>;
  /** `pressMs` is how long the button is held down. */
  nextInFlyout(page: Page, pressMs?: number): Promise<void>;
  previousInFlyout(page: Page): Promise<void>;
}

// Each locator has a second form, for the stand-in with its selectors left out.
const subject = (name: string): string => `[data-test-subj~="${name}"]`;
const FLYOUTS = ['docTableDetailsFlyout', 'docViewerFlyout', 'documentDetailFlyOut'].map(subject);

const flyout = (page: Page): Locator => page.locator([...FLYOUTS, '.si-flyout'].join());
const tableToggles = (page: Page): Locator => page.locator(`td${subject('docTableExpandToggleColumn')}, td.si-toggle`);
const detailsAfter = (toggle: Locator): Locator => toggle.locator('xpath=../following-sibling::tr[1]');
const DETAIL_LINK = 'a[href*="#/doc/"], a[href*="/app/r?"]';

/** Toasts, such as "Your data is not secure", lie over rows and flyouts. */
async function hideToasts(page: Page): Promise<void> {
  // Each new rule makes the browser restyle the whole page.
  if (await page.evaluate(`document.querySelector('#no-toasts') !== null`)) return;
  const style = await page.addStyleTag({ content: '.euiGlobalToastList { display: none !important; }' });
  await style.evaluate((element: Element) => element.setAttribute('id', 'no-toasts'));
}

async function buttonIn(toggle: Locator): Promise<Locator> {
  await toggle.waitFor();
  await hideToasts(toggle.page());
  return toggle.locator('button').first();
}

async function press(toggle: Locator): Promise<void> {
  await (await buttonIn(toggle)).click();
}

async function stepFlyout(page: Page, direction: 'next' | 'previous', pressMs = 0): Promise<void> {
  const name = direction === 'next' ? 'Next page' : 'Previous page';
  await flyout(page)
    .locator(`${subject(`pagination-button-${direction}`)}, [aria-label="${name}"]`)
    // The table of fields further down has a pager too.
    .first()
    .click({ delay: pressMs });
}

type Layout = Pick<RowActions, 'toggleOf' | 'openRow' | 'closeRow'>;

const table: Layout = {
  toggleOf: (page, position) => buttonIn(tableToggles(page).nth(position)),

  async openRow(page, position) {
    const toggle = tableToggles(page).nth(position);
    await press(toggle);
    const details = detailsAfter(toggle);
    await details.locator(DETAIL_LINK).first().waitFor();
    return details;
  },

  async closeRow(page, position) {
    // Not every release marks the toggle of an open row.
    const isOpen = page.locator(`td:has([aria-expanded="true"]), tr:has(+ tr :is(${DETAIL_LINK})) > td`);
    await press(position === undefined ? tableToggles(page).and(isOpen).first() : tableToggles(page).nth(position));
  },
};

const grid: Layout = {
  async toggleOf(page, position) {
    const scroller = page.locator('.euiDataGrid__virtualized, .si-scroll');
    const cell = page.locator(`[data-gridcell-row-index="${position}"], [data-si-row="${position}"]`);
    const toggle = cell.locator(
      '[data-test-subj^="docTableExpandToggleColumn"], [aria-label="Toggle dialog with details"]',
    );
    await scroller.locator('[role="gridcell"]').first().waitFor();
    await hideToasts(page);
    // The grid draws only the rows in view, so page through it until this one exists.
    const isDrawn = async (): Promise<boolean> => {
      if ((await toggle.count()) > 0) return true;
      await scroller.evaluate((element) => {
        const isAtEnd = element.scrollTop + element.clientHeight >= element.scrollHeight - 1;
        element.scrollTop = isAtEnd ? 0 : element.scrollTop + element.clientHeight * 0.8;
      });
      return false;
    };
    await expect
      .poll(isDrawn, { message: `the grid draws row ${position}`, intervals: [100], timeout: 30_000 })
      .toBe(true);
    return toggle;
  },

  async openRow(page, position) {
    await (await grid.toggleOf(page, position)).click();
    await flyout(page).waitFor();
    return flyout(page);
  },

  async closeRow(page) {
    await flyout(page)
      .locator(`${subject('euiFlyoutCloseButton')}, [aria-label="Close this dialog"]`)
      .click();
    await flyout(page).waitFor({ state: 'detached' });
  },
};

export function rowsFor(hasGrid: boolean): RowActions {
  return {
    ...(hasGrid ? grid : table),
    nextInFlyout: (page, pressMs) => stepFlyout(page, 'next', pressMs),
    previousInFlyout: (page) => stepFlyout(page, 'previous'),
  };
}
