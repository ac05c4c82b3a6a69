import { SECOND } from '../entries/time';
import { addsLandmark, isFlyout } from '../kibana/selectors';

/** While nothing is expected, as when the user only scrolls, the page is looked at once in this long. */
const IDLE_LOOK = 5 * SECOND;

interface Watched {
  onChange(): void;
  /** One of our views has lost its place. */
  isDisturbed(): boolean;
  /** A table or an opened row may be about to appear. */
  isExpecting(): boolean;
}

/** Tells when the page is worth another look. It does next to nothing while Kibana draws cells. */
export class Watcher {
  private href = '';
  private idleLook?: ReturnType<typeof setTimeout>;
  private readonly page: MutationObserver;
  private readonly rows: MutationObserver;

  constructor({ onChange, isDisturbed, isExpecting }: Watched) {
    this.page = new MutationObserver((records) => {
      if (location.href !== this.href || isDisturbed()) onChange();
      else if (!isExpecting()) this.idleLook ??= setTimeout(onChange, IDLE_LOOK);
      else if (addsLandmark(records)) onChange();
    });
    this.rows = new MutationObserver(onChange);
    for (const type of ['hashchange', 'popstate']) window.addEventListener(type, onChange);
  }

  /** A flyout moves to another entry by changing its links, and a table closes a row by hiding it. */
  watch(rows: Element[]): void {
    this.stop();
    this.href = location.href;
    this.page.observe(document, { childList: true, subtree: true });
    for (const row of rows.filter(({ childElementCount }) => childElementCount > 0)) {
      const attributeFilter = isFlyout(row) ? ['href'] : ['href', 'style', 'hidden'];
      this.rows.observe(row, { childList: true, characterData: true, subtree: true, attributeFilter });
    }
  }

  stop(): void {
    clearTimeout(this.idleLook);
    this.idleLook = undefined;
    this.page.disconnect();
    this.rows.disconnect();
  }
}
