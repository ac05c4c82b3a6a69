import { expect, type Locator, type Page } from '@playwright/test';

/** Drives a panel by the names that stay. */
export class PanelDriver {
  readonly root: Locator;
  /** It collapses the panel. */
  readonly title: Locator;
  readonly rows: Locator;
  readonly anchor: Locator;
  readonly status: Locator;
  readonly alert: Locator;
  readonly values: Locator;
  readonly differences: Locator;
  readonly grid: Locator;
  readonly details: Locator;

  constructor(within: Page | Locator, name = 'Vicinity') {
    this.root = within.getByRole('region', { name });
    this.title = this.button(/^Vicinity/);
    this.rows = this.root.locator('[data-doc-id]');
    this.anchor = this.root.locator('[aria-current="true"]');
    this.status = this.root.getByRole('status').first();
    this.alert = this.root.getByRole('alert');
    this.values = this.root.getByRole('list', { name: 'Values' }).getByRole('listitem');
    this.differences = this.root.getByRole('list', { name: 'Differences' }).getByRole('listitem');
    this.grid = this.root.getByRole('grid');
    this.details = this.root.getByRole('group', { name: 'Opened entry' });
  }

  input(label: string): Locator {
    return this.root.getByLabel(label, { exact: true });
  }

  button(name: string | RegExp): Locator {
    return this.root.getByRole('button', { name, exact: true });
  }

  row(id: string): Locator {
    return this.root.locator(`[data-doc-id=${JSON.stringify(id)}]`);
  }

  /** Types and commits, without waiting for what follows. */
  async type(label: string, text: string | number): Promise<void> {
    await this.input(label).fill(String(text));
    await this.input(label).press('Enter');
  }

  async set(values: Record<string, string | number>): Promise<void> {
    for (const [label, text] of Object.entries(values)) {
      await this.type(label, text);
      await this.idle();
    }
  }

  idle(): Promise<void> {
    return this.root.and(this.root.page().locator('[aria-busy=false]')).waitFor();
  }

  /** Bottom to top, which is oldest first by default. */
  ids(): Promise<(string | undefined)[]> {
    return this.rows.evaluateAll((rows) => rows.map((row) => row.dataset.docId).reverse());
  }

  async shows(ids: string[]): Promise<void> {
    await expect.poll(() => this.ids()).toEqual(ids);
    await this.idle();
  }

  async openDrawer(name: 'View' | 'Export'): Promise<void> {
    if ((await this.button(name).getAttribute('aria-expanded')) !== 'true') await this.button(name).click();
  }

  /** Does something that copies, and returns what the clipboard then holds. */
  async copied(action: () => Promise<unknown>): Promise<string> {
    const page = this.root.page();
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.evaluate(() => navigator.clipboard.writeText('nothing yet'));
    await action();
    const read = (): Promise<string> => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(read).not.toBe('nothing yet');
    return read();
  }
}
