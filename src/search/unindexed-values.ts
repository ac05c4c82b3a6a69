// Notices where the index and `_source` disagree about which entries have a field.
import { chosenValue, isInText, isPresent } from '../entries/chosen-field';
import type { Direction, Entry } from '../entries/entry';
import { isSearchable } from './mapping';
import { filterFor, type Narrowing } from './narrowing';
import { allOf, exists, noneOf } from './queries';
import type { Connection, PageReader } from './reader';

const ENTRIES_CHECKED = 1000;

/** `entries` matched a search for the field. Any that lacks it has it in doc values alone. */
export async function checkForDocValues(
  field: string,
  entries: Entry[],
  reader: PageReader,
  { mapping, source }: Connection,
): Promise<void> {
  const isMissed = entries.some((entry) => chosenValue(entry, field) === undefined);
  if (isMissed && !isInText(field) && isSearchable(field, await mapping(), source))
    await reader.turnToDocValues([field]);
}

/**
 * A keyword skips a value over `ignore_above`, and only Elasticsearch 7.14 and later note that it did. So the entries
 * that a search passed over are read too. If one has the field, the search starts over as a scan.
 */
export async function checkForSkippedValues(
  narrowing: Narrowing,
  stretches: [Direction, from: number, to: number][],
  reader: PageReader,
  connection: Connection,
): Promise<void> {
  const { has: field } = narrowing;
  const { scans = [] } = reader.dialect;
  const mapped = field === undefined ? undefined : (await connection.mapping())?.find(({ name }) => name === field);
  if (!field || !mapped?.searchable || !mapped.types.includes('keyword') || scans.includes(field)) return;
  const passedOver = allOf(
    await filterFor({ ...narrowing, has: undefined }, connection),
    noneOf(exists(field), { term: { _ignored: field } }),
  );
  const pages = await Promise.all(
    stretches.map(([direction, from, to]) =>
      reader.page({
        query: allOf(reader.within(from, to), passedOver),
        direction,
        size: ENTRIES_CHECKED,
        only: [field],
      }),
    ),
  );
  const isFound = pages.some(({ entries }) => entries.some((entry) => isPresent(chosenValue(entry, field))));
  if (isFound) reader.turnToScanning(field);
}
