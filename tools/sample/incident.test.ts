import { expect, test } from 'vitest';
import { generateSample } from './incident';

const { docs, anchor } = generateSample();

test('a seed always gives the same lines, in one strict order', () => {
  expect(generateSample().docs).toEqual(docs);
  const times = docs.map(({ source }) => source['@timestamp']);
  expect(times).toEqual([...new Set(times)].sort());
});

test('no error names its user, but its order leads to a session, and that to the user', () => {
  const users = docs.flatMap(({ id, source }, position) => {
    if (source.log.level !== 'error') return [];
    expect(source.user).toBeUndefined();
    const cause = docs
      .slice(position - 5, position)
      .find((doc) => source.message.includes(doc.source.order?.id ?? '\n'));
    expect(cause.source.user).toBeUndefined();
    const [session] = /s-[\da-f]{10}/.exec(cause.source.message);
    return [{ id, userId: docs.find((doc) => doc.source.message.includes(session)).source.user?.id }];
  });
  expect(users.filter(({ userId }) => userId !== undefined)).toHaveLength(30);
  expect(users.filter(({ userId }) => userId === anchor.userId)).toHaveLength(27);
  expect(users).toContainEqual(anchor);
});
