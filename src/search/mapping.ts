import { dig, isObject } from '../entries/json';
import type { SearchSource } from './source';

export interface MappedField {
  name: string;
  /** The engine's types, where the host lists them. */
  types: string[];
  /** A plain query on this name finds its entries. False for unindexed and nested fields. */
  searchable: boolean;
  hasDocValues?: boolean;
}

export function runtimeFields({ kept }: SearchSource): string[] {
  return isObject(kept.runtime_mappings) ? Object.keys(kept.runtime_mappings) : [];
}

export function isRuntime(name: string, source: SearchSource): boolean {
  return runtimeFields(source).includes(name);
}

/** Whether the engine can filter on a field. If it cannot, entries are scanned instead. */
export function isSearchable(name: string, mapping: MappedField[] | undefined, source: SearchSource): boolean {
  if (isRuntime(name, source)) return true;
  if (dig(source.kept, 'script_fields', name) !== undefined) return false;
  if (!mapping) return true;
  const own = mapping.find((field) => field.name === name);
  return own ? own.searchable : mapping.some((field) => field.searchable && field.name.startsWith(`${name}.`));
}

/** Other types have no doc values, or hold them in another form than was logged. */
const PLAIN_TYPES =
  /^(?:(?:constant_)?keyword|wildcard|(?:unsigned_)?long|integer|short|byte|double|float|boolean|ip)$/;

/** The name under which a field's doc values can be fetched: its own, or its keyword twin's. */
export function docValueName(name: string, mapping: MappedField[]): string | undefined {
  return [name, `${name}.keyword`].find((each) =>
    mapping.some(
      (field) =>
        field.name === each &&
        field.hasDocValues &&
        field.types.length > 0 &&
        field.types.every((type) => PLAIN_TYPES.test(type)),
    ),
  );
}
