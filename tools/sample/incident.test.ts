import { expect, test } from 'vitest';
import { generateSample } from './incident';

const { docs, anchor } = generateSample();

test('a seed always gives the same lines, in one strict order', () => {
  expect(generateSample().docs).toEqual(docs);
  const times = docs.map(({ source }) => source['@timestamp']);
  expect(times).toEqual([...new Set(times)].sort());
});

test('no error names its user or order, but its thread leads to the order, and that to the user', () => {
  const threadOf = ({ source }) => source.kubernetes.pod.name + /\[.*?\]/.exec(source.message);
  const users = docs.flatMap((doc, position) => {
    if (!doc.source.message.includes('ERROR')) return [];
    expect(doc.source.message).not.toMatch(/user|order /);
    const onThread = docs.slice(0, position).filter((other) => threadOf(other) === threadOf(doc));
    const before = onThread.at(onThread.at(-1).source.message.includes('Capped the discount') ? -2 : -1);
    const [order] = /[\da-f-]{36}/.exec(before.source.message);
    const opening = docs.find(({ source }) => source.message.includes(order));
    return [{ id: doc.id, userId: /user=(\S+)/.exec(opening.source.message)[1] }];
  });
  expect(users).toHaveLength(30);
  expect(users.filter(({ userId }) => userId === anchor.userId)).toHaveLength(27);
  expect(users).toContainEqual(anchor);
});
