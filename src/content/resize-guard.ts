/**
 * Our views redraw as they are measured, so that no wrong frame is painted. The browser then tells the page, as an
 * error, that some sizes will be reported a frame late, and Kibana 6 ends on any error. The notice does not say whose
 * observer it means, so it is stopped whenever we have a view. We are first on the window.
 */
export function guardResizes(hosts: () => HTMLElement[]): void {
  const onError = (event: Event): void => {
    const isNotice = event instanceof ErrorEvent && event.message.startsWith('ResizeObserver loop');
    if (isNotice && hosts().length > 0) event.stopImmediatePropagation();
  };
  window.addEventListener('error', onError, true);
}
