// Opens a strip under the toolbar. A pop-up menu would be clipped by Kibana's scrolling boxes.
import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';

export type Drawer = 'view' | 'export' | 'shortcuts' | undefined;

export function DrawerButton({
  open,
  name,
  children,
}: {
  open: Signal<Drawer>;
  name: Drawer;
  children: string;
}): JSX.Element {
  const toggle = (): void => {
    open.value = open.value === name ? undefined : name;
  };
  return (
    <button type="button" class="link" aria-expanded={open.value === name} onClick={toggle}>
      {children} <span aria-hidden="true">{open.value === name ? '▴' : '▾'}</span>
    </button>
  );
}
