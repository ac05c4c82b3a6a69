import { expect, test } from 'vitest';
import { generateSample } from './incident';

const { docs, anchor } = generateSample();

test('a seed always gives the same lines, in one strict order', () => {
  expect(generateSample().docs).toEqual(docs);
  const times = docs.map(({ source }) => source['@timestamp']);
  expect(times).toEqual([...new Set(times)].sort());
});

test('no error names its user, but one of the five lines before it does, with the same order id', () => {
  const users = docs.flatMap(({ id, source }, position) => {
    if (source.log.level !== 'error') return [];
    expect(source.user).toBeUndefined();
    const cause = docs
      .slice(position - 5, position)
      .find((doc) => source.message.includes(doc.source.order?.id ?? '\n'));
    return [{ id, userId: cause?.source.user?.id }];
  });
  expect(users.filter(({ userId }) => userId !== undefined)).toHaveLength(30);
  expect(users.filter(({ userId }) => userId === anchor.userId)).toHaveLength(27);
  expect(users).toContainEqual(anchor);
});
