import type { JSX, TargetedKeyboardEvent } from 'preact';
import { subject } from './host';
import type { Filter } from './state';

interface Props {
  filters: Filter[];
  onChange(filters: Filter[]): void;
}

function label({ meta, query }: Filter): string {
  const text = meta.params?.query === undefined ? JSON.stringify(query) : `${meta.key}: ${meta.params.query}`;
  return meta.negate ? `NOT ${text}` : text;
}

export function FilterBar({ filters, onChange }: Props): JSX.Element {
  function add(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    const [, key, value] = /^([^:]+):(.+)$/.exec(event.currentTarget.value) ?? [];
    if (event.key !== 'Enter' || !key) return;
    const meta = { disabled: false, negate: false, key, params: { query: value } };
    event.currentTarget.value = '';
    onChange([...filters, { meta, query: { match_phrase: { [key]: value } } }]);
  }

  function toggle(filter: Filter): void {
    const toggled = { ...filter, meta: { ...filter.meta, disabled: !filter.meta.disabled } };
    onChange(filters.with(filters.indexOf(filter), toggled));
  }

  return (
    <div class="si-bar">
      {filters.map((filter) => (
        <span
          key={label(filter)}
          class="si-pill"
          {...subject(`filter filter-${filter.meta.disabled ? 'disabled' : 'enabled'}`)}
        >
          <button type="button" aria-pressed={!filter.meta.disabled} onClick={() => toggle(filter)}>
            {label(filter)}
          </button>
          <button
            type="button"
            aria-label={`Remove filter ${label(filter)}`}
            onClick={() => onChange(filters.filter((other) => other !== filter))}
          >
            ×
          </button>
        </span>
      ))}
      <input aria-label="Add filter" placeholder="+ Add filter, as name:value" onKeyDown={add} />
    </div>
  );
}
