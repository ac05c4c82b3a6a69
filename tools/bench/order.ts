// How often a window holds exactly the right rows in the right order. The file's own order is the truth.

import { plainQuestion } from '../../src/lookup/question';
import { connectDirect, idsOf } from '../drivers/direct-client';
import { inGroups, readLogs, withEngine, withLogs } from './log-files';

export async function main([path, every = '11']: string[]): Promise<number> {
  if (!path || !(Number(every) >= 1))
    throw new Error('Usage: npm run bench:order -- <logs.ndjson> [take every nth line as anchor]');
  const logs = await readLogs(path);
  const anchors = logs.map((_, position) => position).filter((position) => position % Number(every) === 0);
  const misses = await withEngine((engine) =>
    withLogs(engine, logs, async (index) => {
      const direct = connectDirect(engine, index);
      let missed = 0;
      for (const size of [5, 50]) {
        const verdicts = await inGroups(anchors, async (anchor) => {
          const table = await direct.lookUp(plainQuestion({ entry: { id: String(anchor) } }, size, size));
          const first = Math.max(0, anchor - size);
          const truth = logs.slice(first, anchor + size + 1).map((_, offset) => first + offset);
          return { isExact: idsOf(table).join() === truth.join(), isTied: table.rows.some(({ isTied }) => isTied) };
        });
        const exact = verdicts.filter(({ isExact }) => isExact).length;
        console.log(
          `${size}/${size}: ${exact} of ${anchors.length} anchors exact; ${verdicts.filter(({ isTied }) => isTied).length} with rows marked as tied`,
        );
        missed += anchors.length - exact;
      }
      return missed;
    }),
  );
  return misses === 0 ? 0 : 1;
}
