import fc from 'fast-check';
import { expect, test } from 'vitest';
import { couldBeAt, readLine } from './line';
import { splitLine } from './prefix';

const T = '2024-03-05T10:00:00.042Z';
const D = '2024-03-05 10:00:00,042';
const SAID = 'Basket is empty';

/** Each prefix, and what it says: level, thread, pid and logger. */
const PREFIXES = [
  [
    'Spring Boot 3',
    `${T}  WARN 4840 --- [shop] [http-nio-8080-exec-6] c.e.s.BasketService      : `,
    'WARN|http-nio-8080-exec-6|4840|c.e.s.BasketService',
  ],
  [
    'Spring Boot 2',
    `${D} ERROR 1 --- [           main] o.a.c.c.C.[.[.[/].[servlet]    : `,
    'ERROR|main|1|o.a.c.c.C.[.[.[/].[servlet]',
  ],
  [
    'Spring Boot, traced',
    `${T}  INFO [shop,70ad787d48fd22a2,2c96284d65976e20] 7 --- [ntainer#0-0-C-1] Basket : `,
    'INFO|ntainer#0-0-C-1|7|Basket',
  ],
  ['Logback', '10:00:00.042 [checkout-3] DEBUG com.shop.Basket - ', 'DEBUG|checkout-3||com.shop.Basket'],
  ['Logback 1.4', '10:00:00.042 [main] INFO Basket -- ', 'INFO|main||Basket'],
  [
    'Logback with a line',
    '16:50:09.345 INFO  s.s.Seat#156 TraceID: 70ad787d48fd22a2 SpanID: 2c96284d65976e20 ',
    'INFO|||s.s.Seat#156',
  ],
  ['Log4j', `${D} WARN  [pool-2-thread-1] shop.BasketService - `, 'WARN|pool-2-thread-1||shop.BasketService'],
  ['Log4j, uptime first', '1204 [main] INFO org.shop.Basket  - ', 'INFO|main||org.shop.Basket'],
  ['WildFly', `${D} INFO  [org.shop.Basket] (default task-1) `, 'INFO|default task-1||org.shop.Basket'],
  [
    'Tomcat',
    '05-Mar-2024 10:00:00.042 SEVERE [main] org.apache.catalina.Server.start ',
    'SEVERE|main||org.apache.catalina.Server.start',
  ],
  ['Elasticsearch', '[2024-03-05T10:00:00,042][INFO ][o.e.n.Node      ] ', 'INFO|||o.e.n.Node'],
  [
    'Hadoop',
    `${D} INFO [IPC Server handler 3] org.apache.hadoop.Task: `,
    'INFO|IPC Server handler 3||org.apache.hadoop.Task',
  ],
  ['Spark', '24/03/05 10:00:00 INFO storage.BlockManager: ', 'INFO|||storage.BlockManager'],
  ['Python', 'WARNING:root:', 'WARNING|||root'],
  ['Python, dashed', `${D} - shop - ERROR - `, 'ERROR|||shop'],
  ['Python, with a thread', `${D} INFO [MainThread] shop.views: `, 'INFO|MainThread||shop.views'],
  ['Python, piped', `${D} | INFO     | shop | `, 'INFO|||shop'],
  ['Python, spaced', `${D} shop INFO `, 'INFO|||shop'],
  ['Loguru', `${D} | INFO     | shop.main:run:12 - `, 'INFO|||shop.main:run:12'],
  ['Monolog', '[2024-03-05 10:00:00] shop.ERROR: ', 'ERROR|||shop'],
  ['Celery', `[${D}: INFO/ForkPoolWorker-1] `, 'INFO|ForkPoolWorker-1||'],
  ['Gunicorn', '[2024-03-05 10:00:00 +0000] [7] [CRITICAL] ', 'CRITICAL||7|'],
  ['Ruby', 'W, [2024-03-05T10:00:00.042113 #4840]  WARN -- shop: ', 'WARN||4840|shop'],
  ['Rails', 'I, [2024-03-05T10:00:00.042113 #1]  INFO -- : [7f3a9c21-d4aa-4bcc-8ddd-0123456789ab] ', 'INFO||1|'],
  ['nginx', '2024/03/05 10:00:00 [error] 4504#7664: *25 ', 'error|7664|4504|'],
  ['Apache', '[Tue Mar 05 10:00:00.042113 2024] [core:error] [pid 35:tid 140] ', 'error|140|35|'],
  ['klog', 'E0305 10:00:00.042113     287 basket.go:115] ', 'ERROR||287|basket.go:115'],
  ['zap', `${T}\tinfo\tshop/basket.go:12\t`, 'info|||shop/basket.go:12'],
  ['zap, named', `1.709632800042e+09\tWARN\tshop\t`, 'WARN|||shop'],
  ['Go', '2024/03/05 10:00:00 basket.go:12: ', '|||basket.go:12'],
  ['syslog', 'Mar  5 10:00:00 web sshd[4840]: ', '||4840|sshd'],
  ['syslog with no pid', '<11>Mar  5 10:00:00 web-1 kernel: ', 'error|||kernel'],
  ['syslog 5424', `<12>1 ${T} web shop 4840 ID47 - `, 'warning||4840|shop'],
  ['.NET', 'fail: Shop.Basket.Service[14]\n      ', 'fail|||Shop.Basket.Service'],
  ['.NET, on one line', '10:00:00 warn: Program[0] ', 'warn|||Program'],
  ['Serilog', '[10:00:00 WRN] ', 'WRN|||'],
  ['PostgreSQL', '2024-03-05 10:00:00.042 UTC [151] ann@shop LOG:  ', 'LOG||151|'],
  ['Rust', `${T}  INFO shop::basket: `, 'INFO|||shop::basket'],
  ['winston', `${T} error: `, 'error|||'],
  ['a runtime around klog', `${T} stderr F I0305 10:00:00.042113       1 basket.go:9] `, 'INFO||1|basket.go:9'],
];

test.each(PREFIXES)('the prefix of %s', (_, written, says) => {
  const { words, prefix } = readLine(written + SAID);
  expect([words, [prefix.level, prefix.thread, prefix.pid, prefix.logger].join('|')]).toEqual([SAID, says]);
});

const PROSE = [
  'Connection ERROR on port 80',
  'error reading the file',
  'user_id: 42 not found',
  'order.id: A-7 is unknown',
  'retry_count: 3 exceeded',
  'Error: no such file',
  'Information is missing',
  'got ERROR from the server',
  '200 OK',
  '42 ERROR lines found',
  'status:ERROR for now',
  'order-77 2024-03-05 10:00:00 shipped',
  '3 retries left - giving up',
  '404 - not found',
  'Payment: failed',
  'Timeout - retrying',
  'java.lang.IllegalStateException: no basket',
  'config.yaml: not found',
  'www.example.com is down',
  '/api/users took 3 ms',
  'GET "/a", parameters={}',
  '[checkout] paid',
  '[getSeat][Get seats]',
  '[order-123] paid',
  '[collect][Id: 7f3a9c21-d4aa-4bcc-8ddd-0123456789ab]',
  '[ticketExecute][Get pool]',
  'Payment failed: no card',
  '(none) given',
  'user=ann paid',
  '-1 is no count',
  'main loop ended',
  'Worker pool is full',
  'userId not found',
  '7f3a9c21-d4aa-4bcc-8ddd-0123456789ab was not found',
  '09:12:33 is when it began',
  '注文を受付',
];

test.each(PROSE)('no word of "%s" is hidden, alone or after any prefix', (words) => {
  expect(readLine(words)).toEqual({ words, prefix: {} });
  // After these, the words could themselves be the rest of a prefix.
  const prefixes = PREFIXES.filter(([, , says]) => !says.startsWith('|'));
  expect(prefixes.filter(([, written]) => readLine(written + words).words !== words).map(([name]) => name)).toEqual([]);
});

test.each([
  [`time="${T}" level=warn msg="basket \\"b\\" is empty" user=ann`, 'basket "b" is empty user=ann', 'warn'],
  [`ts=${T} caller=a.go:1 component=db msg=slow level=error took=3s`, 'slow component=db took=3s', 'error'],
  ['level=info method=GET path=/a time=3ms', 'method=GET path=/a time=3ms', 'info'],
  ['type=LOGIN msg=audit(1.2:3): pid=7', 'type=LOGIN msg=audit(1.2:3): pid=7', undefined],
  [
    '10.0.0.7 - ann [05/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200',
    '10.0.0.7 - ann "GET /a HTTP/1.1" 200',
    undefined,
  ],
  [`${T} INFO ERROR count is 3`, 'ERROR count is 3', 'INFO'],
  ['Mar  5 10:00:00 Payment failed: no card', 'Payment failed: no card', undefined],
  [`${T} INFO`, `${T} INFO`, undefined],
])('the words of %s', (line, words, level) => {
  expect([readLine(line).words, readLine(line).prefix.level]).toEqual([words, level]);
});

test('the parts add up to the line', () => {
  const pieces = [
    ...PREFIXES.flatMap(([, written]) => written.split(/(?<=[ \]:])/)),
    ...PROSE,
    'level=a ',
    'msg="b" ',
    '\n',
  ];
  const lines = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 3 })), { maxLength: 14 });
  fc.assert(
    fc.property(lines, (chosen) => {
      const line = chosen.join('');
      expect(splitLine(line).reduce((sum, { text }) => sum + text, '')).toBe(line);
    }),
    { seed: Number(process.env.VICINITY_SEED ?? 1), numRuns: 3000 },
  );
});

test.each([
  [T, true],
  ['2024-03-05 15:30:00,042', true],
  ['2024-03-05T11:00:00+01:00', true],
  ['05/Mar/2024:10:00:00 +0000', true],
  ['1709632800.042', true],
  ['09:59:59.900', true],
  ['2024-03-05T11:00:00Z', false],
  ['2025-05-30 10:00:00,042', false],
  ['Mar  5 10:00:07', false],
])('%s is the entry’s own time: %s', (written, isOwn) => {
  expect(couldBeAt(written, Date.parse(T))).toBe(isOwn);
});

test.each(['constructor', '__proto__', 'toString'])('a group called %s is no level', (name) => {
  expect(readLine(`2024-03-05 10:00:00 [${name}] INFO ready`).prefix.level).toBe('INFO');
  expect(readLine(`2024-03-05 10:00:00 [${name}] ready`).prefix.level).toBeUndefined();
});
