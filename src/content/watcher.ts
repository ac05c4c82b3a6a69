import { addsLandmark, isFlyout } from '../kibana/selectors';

/** Tells when the page is worth another look. It does next to nothing while Kibana draws cells. */
export class Watcher {
  private href = '';
  private readonly page: MutationObserver;
  private readonly rows: MutationObserver;

  constructor(onChange: () => void, isDisturbed: () => boolean) {
    this.page = new MutationObserver((records) => {
      if (location.href !== this.href || isDisturbed() || addsLandmark(records)) onChange();
    });
    this.rows = new MutationObserver(onChange);
    for (const type of ['hashchange', 'popstate']) window.addEventListener(type, onChange);
  }

  /** A flyout moves to another entry by changing its links, and a table closes a row by hiding it. */
  watch(rows: Element[]): void {
    this.href = location.href;
    this.page.takeRecords();
    this.page.observe(document, { childList: true, subtree: true });
    this.rows.disconnect();
    for (const row of rows.filter(({ childElementCount }) => childElementCount > 0)) {
      const attributeFilter = isFlyout(row) ? ['href'] : ['href', 'style', 'hidden'];
      this.rows.observe(row, { childList: true, characterData: true, subtree: true, attributeFilter });
    }
  }

  stop(): void {
    this.page.disconnect();
    this.rows.disconnect();
  }
}
