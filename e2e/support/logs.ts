import { randomBytes } from 'node:crypto';
import type { FrontEnd, View } from '../../tools/drivers/front-end';
import type { Doc, Engine, IndexOptions } from '../../tools/engine/client';
import { TEST_PREFIX } from '../../tools/engine/client';

export interface IndexSpec extends IndexOptions {
  docs: readonly Doc[];
}

export interface LogsSpec extends IndexSpec, Pick<View, 'runtimeFields' | 'scriptedFields' | 'hiddenFields'> {
  /** `@timestamp` unless given; null for a view without one. Mapped as `date` unless `properties` maps it. */
  timeField?: string | null;
  /** Goes after the prefix. */
  viewId?: string;
  /** Further indices under the same view. Their names sort in this order, after the first. */
  moreIndices?: IndexSpec[];
  /** Where the indices go, if not to the test's own engine. */
  engine?: Engine;
}

export interface CreatedLogs {
  view: View;
  /** The first of `indices`. */
  index: string;
  indices: string[];
}

/** The indices and views of one test. Each view exists on every front end that the test has. */
export class Logs {
  private readonly frontEnds: FrontEnd[] = [];
  private readonly views: View[] = [];
  private readonly patterns = new Map<string, Engine>();

  constructor(private readonly engine: Engine) {}

  async create(spec: LogsSpec): Promise<CreatedLogs> {
    const { timeField = '@timestamp', moreIndices = [], engine = this.engine, runtimeFields, scriptedFields } = spec;
    const name = randomBytes(4).toString('hex');
    const title = `${TEST_PREFIX}${name}-*`;
    const indexName = (position: number): string => `${TEST_PREFIX}${name}-${String(position).padStart(2, '0')}`;
    this.patterns.set(title, engine);

    const specs = [spec, ...moreIndices];
    for (const [position, { docs, shards, settings, properties = {} }] of specs.entries()) {
      const time = timeField === null || isMapped(timeField, properties) ? {} : { [timeField]: { type: 'date' } };
      await engine.createIndex(indexName(position), { shards, settings, properties: { ...time, ...properties } });
      await engine.load(indexName(position), docs);
    }

    const view = {
      id: TEST_PREFIX + (spec.viewId ?? name),
      title,
      timeField: timeField ?? undefined,
      runtimeFields,
      scriptedFields,
      hiddenFields: spec.hiddenFields,
    };
    return {
      view: await this.addView(view),
      index: indexName(0),
      indices: specs.map((_, position) => indexName(position)),
    };
  }

  async addView(view: View): Promise<View> {
    this.views.push(view);
    for (const frontEnd of this.frontEnds) await frontEnd.createView(view);
    return view;
  }

  async showOn(frontEnd: FrontEnd): Promise<void> {
    this.frontEnds.push(frontEnd);
    for (const view of this.views) await frontEnd.createView(view);
  }

  async removeAll(): Promise<void> {
    // A stand-in's views end with it. One failure must not leave the rest behind on a real cluster.
    const real = this.frontEnds.filter((frontEnd) => !frontEnd.isStandIn);
    const results = await Promise.allSettled([
      ...real.flatMap((frontEnd) => this.views.map((view) => frontEnd.removeView(view))),
      ...[...this.patterns].map(([pattern, engine]) => engine.remove(pattern)),
    ]);
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
}

function isMapped(field: string, properties: Record<string, { properties?: object }>): boolean {
  const [head = '', ...rest] = field.split('.');
  const inner = properties[head]?.properties as typeof properties | undefined;
  return field in properties || (inner !== undefined && isMapped(rest.join('.'), inner));
}
