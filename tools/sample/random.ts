import { createHash } from 'node:crypto';

export interface Random {
  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
  uuid(): string;
}

/** The same seed gives the same sequence on every machine. */
export function createRandom(seed: number): Random {
  let draws = 0;
  const draw = (): Buffer => createHash('sha256').update(`${seed}:${draws++}`).digest();
  const below = (limit: number): number => draw().readUIntBE(0, 6) % limit;
  return {
    below,
    pick: <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item,
    uuid: () =>
      draw()
        .toString('hex')
        .replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-a$4-$5'),
  };
}
