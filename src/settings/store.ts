import {
  checkRecord,
  isFromLaterVersion,
  keyFor,
  type LayoutSettings,
  pathOf,
  VERSION,
  type ViewSettings,
} from './schema';

/** The part of `storage.local` that is used. */
export interface StorageArea {
  get(keys: null): Promise<Record<string, unknown>>;
  set(items: Record<string, unknown>): Promise<void>;
  remove(keys: string[]): Promise<void>;
  onChanged: { addListener(listener: (changes: Record<string, { newValue?: unknown }>) => void): void };
}

export interface SavedView {
  /** The Kibana's origin, base path and space. */
  address: string;
  id: string;
  settings: ViewSettings;
}

type Change = [owner: string[], values: object];

/** A copy of the stored settings that follows changes, so that reading never waits. */
export class Settings {
  private readonly records = new Map<string, unknown>();
  private readonly listeners: (() => void)[] = [];

  private constructor(private readonly area: StorageArea) {}

  static async open(area: StorageArea): Promise<Settings> {
    const settings = new Settings(area);
    area.onChanged.addListener((changes) => {
      settings.take(Object.entries(changes).map(([key, { newValue }]) => [key, newValue]));
    });
    settings.take(Object.entries(await area.get(null)));
    const damaged = [...settings.records].filter(([key, record]) => checkRecord(key, record) === 'damaged');
    if (damaged.length > 0) await area.remove(damaged.map(([key]) => key));
    return settings;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  get sites(): string[] {
    return this.owners('site').flatMap(([, origin = '']) => (this.isEnabled(origin) ? origin : []));
  }

  isEnabled(origin: string): boolean {
    return this.read(['site', origin]).enabled === true;
  }

  enable(origin: string): Promise<void> {
    return this.save([['site', origin], { enabled: true }]);
  }

  disable(origin: string): Promise<void> {
    return this.forget(['site', origin]);
  }

  get views(): SavedView[] {
    return this.owners('view').map(([, address = '', id = '']) => ({ address, id, settings: this.view(address, id) }));
  }

  view(address: string, id: string): ViewSettings {
    return this.read(['view', address, id]);
  }

  saveView(address: string, id: string, changes: ViewSettings): Promise<void> {
    return this.saveViews([{ address, id, settings: changes }]);
  }

  /** In one write, so that either all are saved or none. */
  saveViews(views: SavedView[]): Promise<void> {
    return this.save(...views.map(({ address, id, settings }): Change => [['view', address, id], settings]));
  }

  forgetView(address: string, id: string): Promise<void> {
    return this.forget(['view', address, id]);
  }

  layout(origin: string): LayoutSettings {
    return this.read(['layout', origin]);
  }

  saveLayout(origin: string, changes: LayoutSettings): Promise<void> {
    return this.save([['layout', origin], changes]);
  }

  private take(records: [string, unknown][]): void {
    for (const [key, record] of records) {
      if (record === undefined) this.records.delete(key);
      else this.records.set(key, record);
    }
    for (const listener of this.listeners) listener();
  }

  private keysUnder(owner: string[]): string[] {
    const start = `${keyFor(owner).slice(0, -1)},`;
    return [...this.records.keys()].filter((key) => key.startsWith(start));
  }

  private owners(kind: string): string[][] {
    const owners = this.keysUnder([kind]).map((key) => keyFor(pathOf(key).slice(0, -1)));
    return [...new Set(owners)].sort().map(pathOf);
  }

  private read(owner: string[]): Record<string, unknown> {
    const pairs = this.keysUnder(owner).flatMap((key) => {
      const verdict = checkRecord(key, this.records.get(key));
      return typeof verdict === 'string' ? [] : [[pathOf(key).at(-1), verdict.value]];
    });
    return Object.fromEntries(pairs);
  }

  private async save(...changes: Change[]): Promise<void> {
    const records = changes
      .flatMap(([owner, values]) =>
        Object.entries(values).map(([name, value]): [string, unknown] => [
          keyFor([...owner, name]),
          { version: VERSION, value },
        ]),
      )
      .filter(([key, record]) => !isFromLaterVersion(this.records.get(key)) && checkRecord(key, record) !== 'damaged');
    const saved = this.area.set(Object.fromEntries(records));
    this.take(records);
    await saved;
  }

  private forget(owner: string[]): Promise<void> {
    return this.area.remove(this.keysUnder(owner));
  }
}
