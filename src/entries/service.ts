// The service that wrote an entry: the name that its replicas have in common.
import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { fieldInRole, textInRole } from './roles';

/** Kubernetes adds a template's hash and five characters, or five characters alone, or a number. Its alphabet has no vowels. */
const REPLICA = /(?:-[\da-z]{8,10}(?=-[\da-z]{5}$)(?<=\d[a-z]*)-[\da-z]{5}|-[b-df-hj-np-tv-z\d]{5}|-\d{1,3})$/;

export function workloadOf(pod: string): string {
  return pod.replace(REPLICA, '');
}

export const serviceOf = oncePer((entry: EntryFields): string | undefined => {
  const pod = textInRole(entry, 'pod');
  const hasContainerName = fieldInRole(entry, 'container')?.endsWith('name');
  return (
    textInRole(entry, 'service') ??
    (pod && workloadOf(pod)) ??
    textInRole(entry, ...(hasContainerName ? (['container'] as const) : []), 'host', 'container', 'file')
  );
});

/** In the order of their first entries. */
export function servicesOf(entries: EntryFields[]): string[] {
  return [...new Set(entries.flatMap((entry) => serviceOf(entry) ?? []))];
}
