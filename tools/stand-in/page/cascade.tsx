// The groups of a `STATS … BY`. Opening one sends a query of its own, and leaves the address as it is.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fetchEsql } from './discover-searches';
import type { Hit } from './hit';
import { HitList } from './hit-list';
import { flavour } from './host';
import { useLoaded } from './use-loaded';
import { ESQL_VIEW } from './view';

interface Grouping {
  /** The query before its `STATS`. */
  start: string;
  field: string;
}

export function groupingOf(query: string): Grouping | undefined {
  const [, start, field] = /^(.+) \| stats .+ by (\S+)$/i.exec(query) ?? [];
  return flavour.hasCascade && start && field ? { start, field } : undefined;
}

function GroupEntries({ query }: { query: string }): JSX.Element {
  const { value } = useLoaded(query, () => fetchEsql(query));
  return (
    <section class="si-saved-search">
      {value && <HitList view={ESQL_VIEW} hits={value.hits} columns={[]} filters={[]} />}
    </section>
  );
}

export function Cascade({ start, field, groups }: Grouping & { groups: Hit[] }): JSX.Element {
  const [opened, setOpened] = useState<string[]>([]);
  const values = groups.map((group) => String(group.fields?.[field]?.[0]));
  return (
    <>
      {values.map((value) =>
        opened.includes(value) ? (
          <GroupEntries key={value} query={`${start} | WHERE ${field} == "${value}"`} />
        ) : (
          <button key={value} type="button" onClick={() => setOpened([...opened, value])}>
            Open group {value}
          </button>
        ),
      )}
    </>
  );
}
