import { expect, test } from 'vitest';
import { choosableIn, chosenValue } from './chosen-field';
import { errorLevelsLike } from './level';
import { readingOf } from './reading';

const ESC = '\u001B';
const entryOf = (source, more) => ({ source, computed: {}, ms: Date.UTC(2024, 2, 5, 10, 0, 4), ...more });

test.each([
  ['colour codes', { message: `${ESC}[32mINFO ${ESC}[0m ready` }, 'INFO ready'],
  [
    '256-colour and cursor codes',
    { message: `${ESC}[2K${ESC}[1A${ESC}[38;5;208mINFO${ESC}[0m ready${ESC}[?25h` },
    'INFO ready',
  ],
  ['JSON as text', { log: '{"level":"error","msg":"disk full"}\n' }, 'disk full'],
  ['JSON with no message', { log: '{"a":1}\n' }, '{"a":1}'],
  ['a template', { '@mt': 'Order {OrderId} failed', OrderId: 77 }, 'Order 77 failed'],
  [
    'a template with formats',
    { '@mt': '{@Who} {{paid}} {Sum:0.00} for {Lost}', Who: { a: 1 }, Sum: 2 },
    '{"a":1} {paid} 2 for {Lost}',
  ],
  ['a template in JSON as text', { log: '{"@mt":"Order {Id}","Id":7}' }, 'Order 7'],
  ['structlog', { event: 'started', user: 'Ann B Lee' }, 'started'],
  ['Wazuh', { full_log: 'sshd: failed', rule: { description: 'An attempt to log in has failed' } }, 'sshd: failed'],
  [
    'a field of any name',
    { agent: 'Mozilla like Gecko on Linux', city: 'New York', what: 'cart could not be saved' },
    'cart could not be saved',
  ],
  [
    'an ECS access log',
    {
      http: { request: { method: 'GET' }, response: { status_code: 404 } },
      log: { file: { path: '/a.log' } },
      url: { path: '/cart' },
    },
    'GET /cart 404',
  ],
  ['a flat access log', { method: 'POST', path: '/pay', status: 500, user_agent: 'curl on Linux' }, 'POST /pay 500'],
  ['nothing like a message', { '@timestamp': 'x', a: 1, b: 'c' }, 'a=1 b=c'],
  ['a stack in its own field', { message: 'failed', error: { stack_trace: 'E\n at a\n' } }, 'failed\nE\n at a'],
  ['its own time in another zone', { message: '2024-03-05 15:30:04.120 IST [7] ready' }, '[7] ready'],
  ['another time', { message: '09:12:33 is when it began' }, '09:12:33 is when it began'],
])('the message of %s', (_, source, message) => {
  expect(readingOf(entryOf(source)).message).toBe(message);
});

test('the field that the user names is the message, where an entry has it', () => {
  const read = (source) => readingOf(entryOf(source, { messageField: 'what' })).message;
  expect([read({ message: 'a', what: 'b' }), read({ message: 'a' })]).toEqual(['b', 'a']);
});

test.each([
  [{ level: 50, msg: 'x' }, 'error', 'error'],
  [{ level: 40, pid: 1, hostname: 'h' }, 'warn', 'warning'],
  [{ level: 3, short_message: 'x' }, 'error', 'error'],
  [{ level: 6, facility: 'user' }, 'info', 'info'],
  [{ PRIORITY: '3' }, 'error', 'error'],
  [{ severity_number: 17 }, 'error', 'error'],
  [{ severity_number: 16 }, 'warn', 'warning'],
  [{ s: 'E' }, 'error', 'error'],
  [{ '@l': 'Error' }, 'Error', 'error'],
  [{ lvl: 'warn' }, 'warn', 'warning'],
  [{ level: 400, level_name: 'ERROR' }, 'ERROR', 'error'],
  [{ log: '{"level":50,"msg":"x"}\n' }, 'error', 'error'],
  [{ level: 3, message: 'x' }, '3', undefined],
  [{ level: 40, message: 'x' }, '40', undefined],
  [{ s: 'constructor' }, undefined, undefined],
  [{ message: '[main] ERROR it broke' }, undefined, 'error'],
])('the level of %j', (source, name, severity) => {
  const reading = readingOf(entryOf(source));
  expect([reading.level?.name, reading.severity]).toEqual([name, severity]);
});

test('errors are sought on the scale of the entry at hand', () => {
  expect(errorLevelsLike(entryOf({ level: 6, facility: 'x' }), 'level')).toEqual(['0', '1', '2', '3']);
  expect(errorLevelsLike(entryOf({ level: 30, msg: 'x' }), 'level')).toEqual(['50', '60']);
});

test.each([
  [{ message: `${ESC}[1muser${ESC}[0m=kim` }, 'message:user'],
  [{ message: `${ESC}[1muser ${ESC}[0m=kim` }, 'message:user'],
  [{ log: '{"msg":"in","user":"kim"}\n' }, 'log:user'],
])('%j offers and has %s', (source, field) => {
  expect(choosableIn(entryOf(source))).toContain(field);
  expect(chosenValue(entryOf(source), field)).toBe('kim');
});

test('a pattern sees the text on screen', () => {
  expect(chosenValue(entryOf({ '@mt': 'Order {Id} failed', Id: 77 }), 'Order <value> failed')).toBe('77');
});
