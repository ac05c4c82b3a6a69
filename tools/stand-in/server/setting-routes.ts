import type { UserSettings } from '../boot-data';
import { type Flavour, isModern } from '../flavours';
import { json, parseBody, type ServerRoute } from './route';

/** Only the values that someone changed. */
export type StoredSettings = Map<string, unknown>;

export function userSettings(settings: StoredSettings): UserSettings {
  return Object.fromEntries([...settings].map(([name, userValue]) => [name, { userValue }]));
}

export function settingRoutes(flavour: Flavour, settings: StoredSettings): ServerRoute[] {
  const app = flavour.product === 'osd' ? 'opensearch-dashboards' : 'kibana';
  const path = `/${isModern(flavour) ? '(?:api|internal)' : 'api'}/${app}/settings`;
  return [
    { method: 'GET', path, handle: () => json({ settings: userSettings(settings) }) },
    {
      method: 'POST',
      path,
      handle({ body }) {
        for (const [name, value] of Object.entries(parseBody<{ changes: object }>(body).changes)) {
          if (value === null) settings.delete(name);
          else settings.set(name, value);
        }
        return json({ settings: userSettings(settings) });
      },
    },
    {
      method: 'GET',
      path: '/api/status',
      isPublic: true,
      handle: () => json({ name: 'stand-in', version: { number: flavour.version } }),
    },
  ];
}
