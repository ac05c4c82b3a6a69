import { expect, test } from 'vitest';
import { soundsLikeId } from './hints';

test('a name that only ends in the letters "id" is no id', () => {
  const names = ['id', 'order_id', 'orderId', 'orderid', 'sid', 'uuid', 'paid', 'invalid', 'android', 'grid'];
  expect(names.filter((label) => !soundsLikeId({ label }))).toEqual(['paid', 'invalid', 'android', 'grid']);
});
