import { autoUpdate, computePosition, flip, offset, shift } from '@floating-ui/dom';
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { Json } from '../../entries/json';
import { shownText, visibleLine } from '../text/visible';

export interface ComboBoxProps {
  label: string;
  /** A part of the label, where there is no room for all of it. */
  shownLabel?: string;
  title?: string;
  /** What the box shows at rest. */
  value?: string;
  placeholder: string;
  names: () => string[];
  exampleOf?: (name: string) => Json | undefined;
  onOpen?: (draft: string) => void;
  /** The user has stopped typing, and is reading these names. */
  onPause?: (names: string[], cancelled: AbortSignal) => void;
  onCommit: (typed: string) => void;
  /** Goes between the label and the box. */
  children?: JSX.Element | JSX.Element[];
  class?: string;
}

const MOST_SUGGESTED = 50;
const PAUSE = 400;

function matchingNames(names: Iterable<string>, typed: string): string[] {
  const words = typed
    .toLowerCase()
    .replace(/^\.?_source\.|\.keyword$/g, '')
    .split(/\s+/);
  return [...new Set(names)]
    .filter((name) => words.every((word) => name.toLowerCase().includes(word)))
    .slice(0, MOST_SUGGESTED);
}

function Example({ value }: { value: Json | undefined }): JSX.Element | null {
  return value === undefined ? null : <span class="quiet clipped">{visibleLine(shownText(value), 60)}</span>;
}

/** An editable combobox with list autocomplete, after the ARIA pattern. Enter, or leaving it, takes the text as typed. */
export function ComboBox({
  label,
  shownLabel,
  title,
  value = '',
  placeholder,
  names,
  exampleOf,
  onOpen,
  onPause,
  onCommit,
  children,
  class: name = '',
}: ComboBoxProps): JSX.Element {
  const id = useId();
  const draft = useSignal<string | undefined>(undefined);
  const isOpen = useSignal(false);
  const active = useSignal(-1);
  const input = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const suggested = (): string[] => matchingNames(names(), draft.value ?? '');
  const options = isOpen.value ? suggested() : [];

  useEffect(() => list.current?.children[active.value]?.scrollIntoView({ block: 'nearest' }), [active.value]);

  useEffect(() => {
    if (options.length === 0) return undefined;
    const cancel = new AbortController();
    const timer = setTimeout(() => onPause?.(options, cancel.signal), PAUSE);
    return () => {
      clearTimeout(timer);
      cancel.abort();
    };
  }, [options.join()]);

  // In the top layer, where no scrolling box of Kibana's clips it.
  useLayoutEffect(() => {
    const [box, popup] = [input.current, list.current];
    if (!box || !popup || options.length === 0) return undefined;
    popup.showPopover();
    const stop = autoUpdate(box, popup, async () => {
      const { x, y } = await computePosition(box, popup, {
        placement: 'bottom-start',
        strategy: 'fixed',
        middleware: [offset(2), flip(), shift({ padding: 4 })],
      });
      Object.assign(popup.style, { left: `${x}px`, top: `${y}px` });
    });
    return () => {
      stop();
      popup.togglePopover(false);
    };
  }, [options.length === 0]);

  const open = (): void => {
    isOpen.value = true;
    active.value = -1;
    onOpen?.(draft.value ?? '');
  };
  const close = (): void => {
    isOpen.value = false;
    active.value = -1;
    draft.value = undefined;
  };
  const commit = (typed: string): void => {
    close();
    onCommit(typed);
  };
  const leave = (): void => {
    // Someone who switches to another window, perhaps to copy a name, has not finished typing.
    if (!document.hasFocus()) isOpen.value = false;
    else if (draft.value === undefined || draft.value === value) close();
    else commit(draft.value);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) {
      if (!isOpen.value) open();
      const count = suggested().length;
      if (!event.altKey && count > 0) active.value = (Math.max(active.value, step < 0 ? 0 : -1) + step + count) % count;
    } else if (event.key === 'Enter') commit(options[active.value] ?? draft.value ?? value);
    else if (event.key === 'Escape' && (isOpen.value || draft.value !== undefined)) close();
    else return;
    event.preventDefault();
  };

  return (
    <span class={`control ${name}`} title={title}>
      <label for={id}>{shownLabel ?? label}</label>
      {children}
      <span class="combo">
        <input
          ref={input}
          id={id}
          type="text"
          role="combobox"
          aria-label={shownLabel && label}
          aria-autocomplete="list"
          aria-expanded={options.length > 0}
          aria-controls={`${id}-list`}
          aria-activedescendant={options[active.value] === undefined ? undefined : `${id}-${active.value}`}
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          value={draft.value ?? value}
          onInput={(event) => {
            draft.value = event.currentTarget.value;
            open();
          }}
          onClick={open}
          onBlur={leave}
          onKeyDown={onKeyDown}
        />
        <div
          id={`${id}-list`}
          ref={list}
          role="listbox"
          aria-label="Suggestions"
          tabIndex={-1}
          popover="manual"
          onMouseDown={(event) => event.preventDefault()}
        >
          {options.map((option, position) => (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: focus and keys stay with the input
            <div
              key={option}
              id={`${id}-${position}`}
              role="option"
              aria-selected={position === active.value}
              onClick={() => commit(option)}
            >
              <span class="clipped">{visibleLine(option)}</span> <Example value={exampleOf?.(option)} />
            </div>
          ))}
        </div>
      </span>
    </span>
  );
}
