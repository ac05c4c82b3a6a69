export type Run<T> = [T, ...T[]];

/** Splits a list into runs, keeping an item in the current run while `joins` says so. The first item meets an empty run. */
export function runsOf<T>(items: T[], joins: (item: T, run: T[]) => boolean): Run<T>[] {
  const runs: Run<T>[] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (joins(item, run ?? []) && run) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

export function isRun<T>(items: T[]): items is Run<T> {
  return items.length > 0;
}
