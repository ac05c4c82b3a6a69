import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { ChoicesState } from '../state/choices';
import { visibleLine } from '../text/visible';

interface Props {
  label: string;
  state: ChoicesState;
  /** What the box shows at rest. */
  value?: string;
  placeholder: string;
  /** Offered before the other fields. */
  first?: () => string[];
  onCommit: (typed: string) => void;
  /** Goes between the label and the box. */
  children?: JSX.Element | JSX.Element[];
  class?: string;
}

const MOST_OFFERED = 50;

function offers(names: Iterable<string>, typed: string): string[] {
  const words = typed
    .toLowerCase()
    .replace(/^\.?_source\.|\.keyword$/g, '')
    .split(/\s+/);
  return [...new Set(names)]
    .filter((name) => words.every((word) => name.toLowerCase().includes(word)))
    .slice(0, MOST_OFFERED);
}

/** An editable combobox with list autocomplete, after the ARIA pattern. Enter takes the text as typed. */
export function FieldBox({
  label,
  state,
  value = '',
  placeholder,
  first = () => [],
  onCommit,
  children,
  class: name = '',
}: Props): JSX.Element {
  const id = useId();
  const draft = useSignal<string | undefined>(undefined);
  const isOpen = useSignal(false);
  const active = useSignal(-1);
  const list = useRef<HTMLDivElement>(null);
  const onOffer = (): string[] => offers([...first(), ...state.allFields.value], draft.value ?? '');
  const options = isOpen.value ? onOffer() : [];

  useEffect(() => list.current?.children[active.value]?.scrollIntoView({ block: 'nearest' }), [active.value]);

  const open = (): void => {
    isOpen.value = true;
    active.value = -1;
    // A name that the loaded entries hold needs no list from the server.
    if (!draft.value || !state.allFields.value.has(draft.value)) void state.loadMappedFields();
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
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) {
      if (!isOpen.value) open();
      const count = onOffer().length;
      if (!event.altKey && count > 0) active.value = (Math.max(active.value, step < 0 ? 0 : -1) + step + count) % count;
    } else if (event.key === 'Enter') commit(options[active.value] ?? draft.value ?? value);
    else if (event.key === 'Escape' && (isOpen.value || draft.value !== undefined)) close();
    else return;
    event.preventDefault();
  };

  return (
    <span class={`control ${name}`}>
      <label for={id}>{label}</label>
      {children}
      <span class="combo">
        <input
          id={id}
          type="text"
          role="combobox"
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
          onBlur={close}
          onKeyDown={onKeyDown}
        />
        <div
          id={`${id}-list`}
          ref={list}
          role="listbox"
          aria-label="Suggestions"
          tabIndex={-1}
          hidden={options.length === 0}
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
              {visibleLine(option)}
            </div>
          ))}
        </div>
      </span>
    </span>
  );
}
