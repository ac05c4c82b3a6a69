import type { FlavourName } from './flavours';

export type UserSettings = Record<string, { userValue: unknown }>;

export interface UiSettings {
  defaults: Record<string, { value: unknown }>;
  user: UserSettings;
}

export interface PageOptions {
  flavour: FlavourName;
  selectors: boolean;
}

/** The `data` attribute of the boot element. Early 6.x has the settings at the top, later releases further down. */
export interface BootData {
  version: string;
  buildNumber: number;
  basePath: string;
  uiSettings?: UiSettings;
  legacyMetadata?: { uiSettings: UiSettings };
  standIn: PageOptions;
}
