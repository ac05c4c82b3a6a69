import { FOCUS_EVENT } from '../panel/host';
import { HOST_ATTRIBUTE } from './mounts';

function isTyping(target: EventTarget | undefined): boolean {
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('input:not([type=checkbox]), textarea, select'))
  );
}

/** By key position, since Option changes the character on macOS. */
function isShortcut(event: KeyboardEvent): boolean {
  return event.code === 'KeyV' && event.altKey && event.shiftKey && !event.ctrlKey && !event.metaKey;
}

/**
 * Keeps key presses inside our views from Kibana, which listens on the document and while capturing. Being first on
 * the window, we stop the real event and hand the view a copy that does not leave its shadow root.
 */
export function guardKeys(hosts: () => HTMLElement[]): void {
  const swallowed = new Set<string>();
  const onKey = (event: KeyboardEvent): void => {
    const host =
      event.target instanceof Element && event.target.hasAttribute(HOST_ATTRIBUTE) ? event.target : undefined;
    const target = host?.shadowRoot?.activeElement ?? event.composedPath()[0];
    const { type, key, code, shiftKey, altKey, ctrlKey, metaKey, isComposing, isTrusted } = event;
    if (!isTrusted) return;
    let isOurs = type === 'keyup' && swallowed.delete(code);
    if (type === 'keydown' && isShortcut(event) && !isTyping(target)) {
      isOurs = hosts().some(
        (each) =>
          each.shadowRoot?.firstElementChild?.dispatchEvent(new Event(FOCUS_EVENT, { cancelable: true })) === false,
      );
      if (isOurs) event.preventDefault();
    } else if (host && target) {
      const copy = new KeyboardEvent(type, {
        key,
        code,
        shiftKey,
        altKey,
        ctrlKey,
        metaKey,
        isComposing,
        bubbles: true,
        cancelable: true,
      });
      if (!target.dispatchEvent(copy)) event.preventDefault();
      // Left unused, these two still move focus and close a flyout.
      isOurs ||= copy.defaultPrevented || !['Tab', 'Escape'].includes(key);
    }
    if (!isOurs) return;
    if (type === 'keydown') swallowed.add(code);
    event.stopImmediatePropagation();
  };
  for (const type of ['keydown', 'keypress', 'keyup'] as const) window.addEventListener(type, onKey, true);
}
