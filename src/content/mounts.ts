// Puts our views into the page, each in a shadow root, and takes them out again without a trace.

import { type ComponentChild, render } from 'preact';
import { FILLS_THE_REST, GRID, SQUEEZED_BOXES } from '../kibana/selectors';
import type { Placement } from '../panel/host';
import css from '../panel/styles/all.css?inline';

export interface Mount {
  kind: Placement | 'tools';
  content: ComponentChild;
  /** The element it goes before. With none it docks at the window's edge. */
  before?: Element;
  /** The page is still drawing, so its mount point may yet come. */
  isEarly?: boolean;
}

export const HOST_ATTRIBUTE = 'data-vicinity';

/** Kibana's grids and its Log overview take only the room that is left. */
const ROOM_FOR_GRID = `[${HOST_ATTRIBUTE}=page] + ${GRID} { min-height: 340px }`;
const ROOM_FOR_VIEWER = `[${HOST_ATTRIBUTE}] + * :is(${SQUEEZED_BOXES}) { min-height: 340px }`;

let sheet: CSSStyleSheet | undefined;

/** Kibana has several ways to choose a theme. The colour behind the element is what they all lead to. */
function isDarkBehind(element: Element): boolean {
  for (let behind = element.parentElement; behind; behind = behind.parentElement) {
    const [red = 0, green = 0, blue = 0, alpha = 1] = getComputedStyle(behind)
      .backgroundColor.match(/[\d.]+/g)
      ?.map(Number) ?? [0, 0, 0, 0];
    if (alpha > 0.5) return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
  }
  return false;
}

/** The rule is the host's child, so it leaves with it. It restyles the whole page, so it is added only where needed. */
function makeRoom(host: HTMLElement, { kind, before }: Mount): void {
  if (host.firstChild || kind === 'tools') return;
  const rule = before?.querySelector(FILLS_THE_REST) ? ROOM_FOR_VIEWER : before?.matches(GRID) && ROOM_FOR_GRID;
  if (rule) host.appendChild(document.createElement('style')).textContent = rule;
}

function createHost(kind: Mount['kind']): HTMLElement {
  const host = document.createElement('div');
  host.setAttribute(HOST_ATTRIBUTE, kind);
  if (!sheet) {
    // Unlike a style element, this is not subject to the page's content security policy.
    sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
  }
  const root: ShadowRoot & { wrappedJSObject?: ShadowRoot } = host.attachShadow({ mode: 'open' });
  // Firefox 140 lets a content script reach this list only through the page's view of it.
  (root.wrappedJSObject ?? root).adoptedStyleSheets.push(sheet);
  return host;
}

export class Mounts {
  private readonly hosts = new Map<unknown, HTMLElement>();
  /** What each host that is in the page was put before. */
  private readonly placed = new Map<HTMLElement, Element | undefined>();
  private dock?: HTMLElement;
  private wasDark = false;
  /** It is called after layout and before the paint, when reading a style costs nothing. */
  private readonly themer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      this.themer.unobserve(target);
      this.wasDark = isDarkBehind(target);
      target.toggleAttribute('data-dark', this.wasDark);
    }
  });

  get all(): HTMLElement[] {
    return [...this.hosts.values()];
  }

  /** The page has redrawn the part that held one of our views, or put something between. */
  get isDisturbed(): boolean {
    return [...this.placed].some(
      ([host, before]) => !host.isConnected || (before && host.nextElementSibling !== before),
    );
  }

  /** A view is waiting for the page to draw the element that it goes before. */
  get lacksPlace(): boolean {
    return this.all.some((host) => !this.placed.get(host));
  }

  /** Makes the page hold exactly these views. A view keeps its state for as long as its key is given. */
  show(views: Map<unknown, Mount>): void {
    for (const [key, host] of this.hosts) {
      if (views.has(key)) continue;
      render(null, host.shadowRoot ?? host);
      this.takeOut(host);
      this.hosts.delete(key);
    }
    for (const [key, view] of views) {
      const host = this.hosts.get(key) ?? createHost(view.kind);
      this.hosts.set(key, host);
      makeRoom(host, view);
      this.place(host, view);
      render(view.content, host.shadowRoot ?? host);
    }
    if (this.dock?.childElementCount === 0) this.dock.remove();
  }

  private takeOut(host: HTMLElement): void {
    host.remove();
    this.themer.unobserve(host);
    this.placed.delete(host);
  }

  private place(host: HTMLElement, { before, isEarly }: Mount): void {
    const isDocked = host.isConnected && host.parentNode === this.dock;
    if (before ? host.nextElementSibling === before && this.placed.get(host) === before : isDocked) return;
    if (!before && isEarly) {
      this.takeOut(host);
      return;
    }
    if (before) before.before(host);
    else this.openDock().prepend(host);
    this.placed.set(host, before);
    host.toggleAttribute('data-docked', !before);
    host.toggleAttribute('data-dark', this.wasDark);
    this.themer.observe(host);
  }

  private openDock(): HTMLElement {
    this.dock ??= document.createElement('div');
    this.dock.style.cssText =
      'position:fixed;inset:auto 0 0 0;z-index:9000;max-height:70vh;overflow:auto;pointer-events:none';
    if (!this.dock.isConnected) document.body.append(this.dock);
    return this.dock;
  }
}
