// Tells which field of an entry is its message, level, host and so on.
import { type EntryFields, leavesOf, textOf } from './fields';

/**
 * The usual names of each kind of field, best first: ECS, OpenTelemetry, Fluent Bit, Logstash.
 * OpenSearch's Data Prepper writes the dots in an attribute's name as `@`.
 */
export const ROLES = {
  message: [
    'message',
    'msg',
    'log',
    'body.text',
    'body',
    'Body',
    'log.message',
    'payload.message',
    '@message',
    'Message',
    'MESSAGE',
    'short_message',
    'textPayload',
    'text',
    'event.original',
  ],
  level: ['log.level', 'level', 'severity_text', 'severityText', 'SeverityText', 'severity', 'loglevel', 'log_level'],
  pod: [
    'kubernetes.pod.name',
    'k8s.pod.name',
    'resource.attributes.k8s.pod.name',
    'resource.attributes.k8s@pod@name',
    'kubernetes.pod_name',
    'pod_name',
    'pod',
  ],
  container: [
    'container.id',
    'container.name',
    'kubernetes.container.name',
    'k8s.container.name',
    'resource.attributes.k8s.container.name',
    'resource.attributes.container.id',
    'resource.attributes.k8s@container@name',
    'resource.attributes.container@id',
    'kubernetes.container_name',
    'container_name',
    'container_id',
  ],
  host: [
    'host.name',
    'host.hostname',
    'resource.attributes.host.name',
    'resource.attributes.host@name',
    'kubernetes.host',
    'beat.hostname',
    'hostname',
    'host',
  ],
  file: [
    'log.file.path',
    'attributes.log.file.path',
    'log.attributes.log@file@path',
    'log.file.name',
    'source',
    'path',
    'file',
  ],
  'log stream': [
    'aws.cloudwatch.log_stream',
    'awscloudwatch.log_stream',
    'cloudwatch.log_stream',
    'cloudwatch_logs.log_stream',
    'log_stream',
    'log_stream_name',
    'logStream',
    'logStreamName',
    '@logStream',
    '@log_stream',
    'faas.instance',
  ],
  service: [
    'service.name',
    'resource.attributes.service.name',
    'resource.attributes.service@name',
    'serviceName',
    'kubernetes.labels.app',
    'service',
    'app',
    'application',
  ],
  thread: [
    'process.thread.name',
    'process.thread.id',
    'thread.name',
    'attributes.thread.name',
    'log.attributes.thread@name',
    'thread_name',
    'thread',
  ],
  process: [
    'process.name',
    'systemd.unit',
    '_SYSTEMD_UNIT',
    'SYSLOG_IDENTIFIER',
    '_COMM',
    'program',
    'process',
    'unit',
    'process.pid',
    'pid',
  ],
  logger: ['ctx', 'log.logger', 'logger_name', 'logger', 'SourceContext', 'component'],
  'trace id': ['trace.id', 'trace_id', 'traceId', 'TraceId', 'traceid'],
} as const satisfies Record<string, readonly string[]>;

export type Role = keyof typeof ROLES;

/** The roles that can stand in the source column, best first. */
export const SOURCE_ROLES: readonly Role[] = ['service', 'pod', 'container', 'host', 'file'];

/** These fill the source column when every row has the same source. */
export const STREAM_ROLES: readonly Role[] = ['process', 'thread', 'logger'];

/** The first of a role's names that holds a plain value in this entry. */
export function fieldInRole(entry: EntryFields, role: Role): string | undefined {
  const leaves = leavesOf(entry);
  return ROLES[role].find((name) => {
    const value = leaves.get(name);
    return (typeof value === 'string' && value !== '') || typeof value === 'number';
  });
}

export function textInRole(entry: EntryFields, ...roles: readonly Role[]): string | undefined {
  for (const role of roles) {
    const name = fieldInRole(entry, role);
    if (name) return textOf(leavesOf(entry).get(name) ?? '');
  }
  return undefined;
}
