import { expect, test } from 'vitest';
import { bestSuggestions } from './best-suggestions';

const labelsOf = (values) =>
  bestSuggestions(Object.entries(values).map(([field, value]) => ({ field, value, others: 0 }))).map(
    ({ label }) => label,
  );

test('who, which URL and which order come first, under plain names', () => {
  const values = {
    region: 'eu',
    'message:orderId': 'A-77120',
    '<method> "<value>"': '/checkout',
    'payload.fields.user.id': 'u-4821',
  };
  expect(labelsOf(values)).toEqual(['user.id', 'URL', 'orderId']);
});

test('constants, measures and times are not suggested', () => {
  const values = {
    'message:charset': 'UTF-8',
    'message:mode': 'fast',
    'http.version': '1.1',
    took: '5 ms',
    retries: 3,
    at: '2024-03-05',
  };
  expect(labelsOf(values)).toEqual([]);
});

test('nothing is suggested twice', () => {
  const values = {
    'url.path': '/cart',
    '<method> <value>': '/cart?id=1',
    user: 'ann',
    'message:user': 'bob',
    'log:account': 'ann',
  };
  expect(labelsOf(values)).toEqual(['user', 'url.path']);
});
