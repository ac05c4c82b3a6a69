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
])('the line of %s', (_, source, message) => {
  expect(readingOf(entryOf(source)).line).toBe(message);
});

const COMMAND = { attributes: { process: { command_line: 'java -jar shop.jar with all the usual flags' } } };
const SPRING = '2024-03-05T10:00:04.042Z  WARN 4840 --- [shop] [exec-6] c.e.s.Basket : ';

test.each([
  ['a line with a prefix', { message: `${SPRING}Basket is empty` }, 'Basket is empty'],
  ['a coloured prefix', { message: `${ESC}[32mINFO ${ESC}[0m ready` }, 'ready'],
  ['a prefix inside JSON', { log: JSON.stringify({ log: `${SPRING}ready\n` }) }, 'ready'],
  ['JSON inside JSON', { log: JSON.stringify({ body: JSON.stringify({ msg: 'ready' }) }) }, 'ready'],
  ['the raw line and its tail', { message: [`${SPRING}paid plan=gold`, 'paid plan=gold'] }, 'paid plan=gold'],
  ['the tail and its raw line', { message: ['paid', 'web: paid'] }, 'web: paid'],
  ['a list of one', { msg: ['paid'] }, 'paid'],
  ['a list of lines', { message: ['failed', 'at a', 'at a'] }, 'failed\nat a\nat a'],
  [
    'escaped breaks',
    { message: String.raw`failed\njava.X: no\n\tat a.B\r\n\tat c.D` },
    'failed\njava.X: no\n\tat a.B\n\tat c.D',
  ],
  [
    'escaped breaks in Python',
    { message: String.raw`Traceback:\n  File "C:\new\t.py"\nKeyError` },
    'Traceback:\n  File "C:\\new\\t.py"\nKeyError',
  ],
  ['a path before a break', { message: String.raw`no C:\new\table\n\tat a` }, 'no C:\\new\\table\n\tat a'],
  ...[
    String.raw`open C:\new\table`,
    String.raw`\\nas\new\notes`,
    String.raw`CORP\nick left`,
    String.raw`src\new\a.ts`,
  ].map((message) => [message, { message }, message]),
  ['an event', { body: null, attributes: { 'event.name': 'cart.saved' }, resource: COMMAND }, 'cart.saved'],
  ['an event with an empty body', { body: '', event_name: 'cart.saved', resource: COMMAND }, 'cart.saved'],
  ['a map', { body: { cart: { id: 7 }, ok: true }, resource: COMMAND }, 'cart.id=7 ok=true'],
  ['a named map', { body: { structured: { id: 7 } }, attributes: { event: { name: 'saved' } } }, 'saved id=7'],
  ['a map with a message', { body: { id: 7, message: 'saved' }, resource: COMMAND }, 'saved id=7'],
])('the own words of %s', (_, source, message) => {
  expect(readingOf(entryOf(source)).message).toBe(message);
});

test('a prefix’s parts are fields, and the whole line still answers to patterns and keys', () => {
  const entry = entryOf({ message: `${SPRING}traceId=70ad787d48fd22a2 [b] is empty` });
  const fields = ['head:thread', 'head:pid', 'head:logger', '[<value>]', 'WARN <value>', 'message:traceId'];
  expect(fields.map((field) => chosenValue(entry, field))).toEqual([
    'exec-6',
    '4840',
    'c.e.s.Basket',
    'shop',
    '4840',
    '70ad787d48fd22a2',
  ]);
  expect(choosableIn(entry)).toContain('head:thread');
});

const wrapped = (text, times) => (times ? wrapped(JSON.stringify({ body: text }), times - 1) : text);

test.each([
  [{ message: ['web: paid plan=gold', 'paid plan=gold'] }, 'message:plan', 'gold'],
  [{ log: wrapped('{"shopId":"s-1"}', 1) }, 'log:shopId', 's-1'],
  [{ log: wrapped('{"shopId":7}', 2) }, 'log:shopId', 7],
  [{ log: wrapped('paid shopId=s-1', 1) }, 'log:shopId', 's-1'],
  [{ log: String.raw`sent msg="{\"shopId\":\"s-1\"}"` }, 'log:shopId', 's-1'],
  [{ log: String.raw`sent msg="with shopId=\"s 1\""` }, 'log:shopId', 's 1'],
  [{ message: String.raw`failed\nuser=ann\n\tat a` }, 'message:user', 'ann'],
  [{ message: '注文A-77120を受付、会員番号：m204、数量：2' }, 'message:会員番号', 'm204'],
  [{ message: '旧会員番号：m1，会員番号＝m204。' }, 'message:会員番号', 'm204'],
  [{ message: '订单失败，用户：「张三」' }, 'message:用户', '张三'],
  [{ message: 'суперпользователь=root пользователь=анна' }, 'message:пользователь', 'анна'],
])('%j has and suggests %s', (source, field, value) => {
  expect(chosenValue(entryOf(source), field)).toBe(value);
  expect(choosableIn(entryOf(source))).toContain(field);
});

test('a key with no value of its own is not suggested', () => {
  const entry = entryOf({ message: 'GET "/a", parameters={}, list=[1], empty=, user=ann' });
  expect(choosableIn(entry)).toEqual(['message', 'message:user']);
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
  [{ message: '[main] ERROR it broke' }, 'ERROR', 'error'],
  [{ message: 'we got an ERROR back' }, undefined, 'error'],
  [{ level: 'warn', message: 'INFO ready' }, 'warn', 'warning'],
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
])('%j suggests and has %s', (source, field) => {
  expect(choosableIn(entryOf(source))).toContain(field);
  expect(chosenValue(entryOf(source), field)).toBe('kim');
});

test('a pattern sees the text on screen', () => {
  expect(chosenValue(entryOf({ '@mt': 'Order {Id} failed', Id: 77 }), 'Order <value> failed')).toBe('77');
});

test.each([
  [{ stream: 'stdout', log_processed: { level: 'error', event: 'rule_missing' } }, 'log_processed.event', 'error'],
  [{ json: { severity: 'WARNING', message: 'rule_missing' }, pod: { name: 'a' } }, 'json.message', 'warning'],
  [{ data: { level: 50, msg: 'rule_missing' } }, 'data.msg', 'error'],
])('a line that a shipper has parsed and kept under a key is read: %j', (source, messageField, severity) => {
  expect(readingOf({ source, computed: {} })).toMatchObject({
    message: 'rule_missing',
    messageField,
    severity,
    isGuess: false,
  });
});
