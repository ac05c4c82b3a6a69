import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useId, useLayoutEffect } from 'preact/hooks';
import type { Parsed } from '../input/amounts';

interface Props<T> {
  label: string;
  value: string;
  placeholder?: string;
  class: string;
  read: (typed: string) => Parsed<T>;
  onValue: (value: T) => void;
  onProblem: (problem: string) => void;
}

/** Commits on Enter or on leaving. Text that cannot be read stays in the box to be corrected. */
export function TextBox<T>({
  label,
  value,
  placeholder,
  class: name,
  read,
  onValue,
  onProblem,
}: Props<T>): JSX.Element {
  const id = useId();
  const draft = useSignal<string | undefined>(undefined);
  const isWrong = useSignal(false);
  const settle = (): void => {
    draft.value = undefined;
    isWrong.value = false;
  };
  useLayoutEffect(settle, [value]);

  const commit = (): void => {
    if (draft.value === undefined) return;
    const reading = read(draft.value);
    if ('problem' in reading) {
      isWrong.value = true;
      onProblem(`${label}: ${reading.problem}`);
    } else {
      settle();
      onValue(reading.value);
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Enter') commit();
    else if (event.key === 'Escape' && draft.value !== undefined) settle();
    else return;
    event.preventDefault();
  };

  return (
    <span class={`control ${name}`}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-invalid={isWrong.value}
        placeholder={placeholder}
        value={draft.value ?? value}
        onInput={(event) => {
          draft.value = event.currentTarget.value;
          isWrong.value = false;
        }}
        onBlur={() => isWrong.value || commit()}
        onKeyDown={onKeyDown}
      />
    </span>
  );
}
