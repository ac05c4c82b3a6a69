import { SECOND } from '../entries/time';
import { addsLandmark, isFlyout } from '../kibana/selectors';
import type { Mounts } from './mounts';

/** While nothing is expected, as when the user only scrolls, the page is looked at once in this long. */
const IDLE_LOOK = 5 * SECOND;
/** How long after a click or a key Kibana may take to open a row. */
const OPENING_TIME = 10 * SECOND;

/** Tells when the page is worth another look. It does next to nothing while Kibana draws cells. */
export class Watcher {
  private href = '';
  private idleLook?: ReturnType<typeof setTimeout>;
  private readonly page: MutationObserver;
  private readonly rows: MutationObserver;

  constructor(mounts: Mounts, onChange: () => void) {
    let lastInput = 0;
    for (const type of ['click', 'keydown'])
      window.addEventListener(
        type,
        () => {
          lastInput = Date.now();
        },
        true,
      );
    this.page = new MutationObserver((records) => {
      const isExpecting = mounts.lacksPlace || Date.now() - lastInput < OPENING_TIME;
      if (location.href !== this.href || mounts.isDisturbed || (isExpecting && addsLandmark(records))) onChange();
      else if (!isExpecting) this.idleLook ??= setTimeout(onChange, IDLE_LOOK);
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
