/** How many of the items have each key, in the order in which the keys first come. */
export function tallyBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of items.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** The least of the numbers that `share` of them do not exceed. */
export function quantile(numbers: number[], share: number): number | undefined {
  return numbers.toSorted((a, b) => a - b)[Math.ceil(share * numbers.length) - 1];
}
