// The service that wrote an entry: the name that its replicas have in common.
import type { EntryFields } from './fields';
import { oncePer } from './memo';
import { fieldInRole, type Role, textInRole } from './roles';

/** Kubernetes adds a template's hash and five characters, or five characters alone, or a number. Its alphabet has no vowels. */
const REPLICA = /(?:-[\da-z]{8,10}(?=-[\da-z]{5}$)(?<=\d[a-z]*)-[\da-z]{5}|-[b-df-hj-np-tv-z\d]{5}|-\d{1,3})$/;

export function workloadOf(pod: string): string {
  return pod.replace(REPLICA, '');
}

/** The kind of field that says which service wrote an entry. A host or a file does not: one service may have many. */
export function serviceRoleOf(entry: EntryFields): Role | undefined {
  const hasContainerName = fieldInRole(entry, 'container')?.endsWith('name');
  const role = (['service', 'pod'] as const).find((each) => fieldInRole(entry, each));
  return role ?? (hasContainerName ? 'container' : undefined);
}

export function statedServiceOf(entry: EntryFields): string | undefined {
  const role = serviceRoleOf(entry);
  const text = role && textInRole(entry, role);
  return text && role === 'pod' ? workloadOf(text) : text;
}

/** Where no service is stated, the host or the file stands in for one. */
export const serviceOf = oncePer(
  (entry: EntryFields): string | undefined => statedServiceOf(entry) ?? textInRole(entry, 'host', 'container', 'file'),
);

/** In the order of their first entries. */
export function servicesOf(entries: EntryFields[]): string[] {
  return [...new Set(entries.flatMap((entry) => serviceOf(entry) ?? []))];
}
