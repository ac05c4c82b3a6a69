import type { ViewSettings } from './schema';
import { ALL_SETTINGS, isUnset } from './table';

/** A data view's choices in words, as in "user.id · 20 older". With `only`, just those that it has too. */
export function choicesText(settings: ViewSettings, only: ViewSettings = settings): string {
  const values: Record<string, unknown> = settings;
  return ALL_SETTINGS.filter(([name]) => name in only && !isUnset(values[name]))
    .flatMap(([name, { summary }]) => summary?.replace('%', () => [values[name]].flat().join(', ')) ?? [])
    .join(' · ');
}
