// What is fetched from Kibana only when the page leaves it open: a data view, the settings, the tenant.

import type { Json, JsonObject } from '../entries/json';
import { dig, isObject, stringOf } from '../entries/json';
import type { KibanaSettings, ViewDefinition } from '../kibana/metadata';
import { definitionOf } from '../kibana/metadata';
import type { SearchTarget } from '../kibana/protocols/protocol';
import type { Failure } from '../search/search';
import { failureOf } from '../search/search';
import type { DataViewClients } from './data-views';

type Fetched<T> = { value: T } | { failure: Failure } | undefined;

/** The security plugin writes a tenant's name with HTML entities, which a worker has no parser for. */
function withoutEntities(html: string): string {
  return new DOMParser().parseFromString(`<body>${html}`, 'text/html').body.textContent;
}

/** Each answer is undefined at first, and `onChange` tells when to ask again. */
export class HostFacts {
  /** From the boot element. Where that was missed, they are fetched. */
  kibana?: KibanaSettings;
  /** The data views that are not saved, by id. */
  readonly specs = new Map<string, JsonObject>();
  private readonly views = new Map<string, Fetched<ViewDefinition>>();
  private readonly fetchedSettings = new Map<string, Fetched<KibanaSettings>>();
  private readonly tenants = new Map<string, Fetched<string | null>>();

  constructor(
    private readonly dataViews: DataViewClients,
    private readonly onChange: () => void,
  ) {}

  noteSpec(spec: Json | undefined): void {
    const id = stringOf(dig(spec, 'id'));
    if (id !== undefined && isObject(spec) && stringOf(spec.title)) this.specs.set(id, spec);
  }

  view(beside: SearchTarget, id: string): Fetched<ViewDefinition> {
    const spec = this.specs.get(id);
    return spec
      ? { value: definitionOf(id, spec) }
      : this.once(this.views, id, () => this.dataViews.taskRunnerFor(beside)('view', () => id));
  }

  settings(beside: SearchTarget): KibanaSettings | undefined {
    if (this.kibana) return this.kibana;
    const fetched = this.once(this.fetchedSettings, '', () =>
      this.dataViews.taskRunnerFor(beside)('settings', () => null),
    );
    return fetched && ('value' in fetched ? fetched.value : {});
  }

  /** Changing the tenant loads the page again. */
  tenant(beside: SearchTarget): string | undefined {
    if (!this.kibana?.hasTenants) return undefined;
    const fetched = this.once(this.tenants, '', () =>
      this.dataViews
        .taskRunnerFor(beside)('tenant', () => null)
        .then((name) => name && withoutEntities(name)),
    );
    return fetched && 'value' in fetched ? (fetched.value ?? undefined) : undefined;
  }

  /** Failures are forgotten when the page searches again, so that they are not final. With `all`, so is every view. */
  forgetViews(all: boolean): void {
    for (const [id, view] of this.views) if (view && (all || 'failure' in view)) this.views.delete(id);
  }

  private once<T>(known: Map<string, Fetched<T>>, key: string, fetch: () => Promise<T>): Fetched<T> {
    if (!known.has(key)) {
      known.set(key, undefined);
      void fetch()
        .then(
          (value) => ({ value }),
          (error: unknown) => ({ failure: failureOf(error) }),
        )
        .then((fetched) => known.set(key, fetched))
        .then(this.onChange);
    }
    return known.get(key);
  }
}
