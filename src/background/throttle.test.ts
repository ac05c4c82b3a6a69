import { expect, test, vi } from 'vitest';
import { throttled } from './throttle';

test('a fifth call of one tab waits for an answer, and another tab’s does not', async () => {
  const answers = [];
  const http = vi.fn(() => new Promise((resolve) => answers.push(resolve)));
  const calls = [...Array(6).fill('a'), 'b'].map((tab, n) => throttled(tab, http)(n));
  const sent = () => http.mock.calls.map(([n]) => n);
  expect(sent()).toEqual([0, 1, 2, 3, 6]);
  answers[1]('done');
  await calls[1];
  expect(sent()).toEqual([0, 1, 2, 3, 6, 4]);
});
