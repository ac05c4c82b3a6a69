import { expect, test } from 'vitest';
import { rootCauseIn } from './root-cause';

const lines = (...all) => all.join('\n');
const SERVLET = 'Servlet.service() for servlet [dispatcherServlet] in context with path [] threw exception';

test.each([
  [
    `${SERVLET} [Request processing failed; nested exception is java.lang.IllegalStateException: No seats [3]] with root cause`,
    'IllegalStateException: No seats [3]',
  ],
  [`${SERVLET} [failed: java.util.ConcurrentModificationException] with root cause`, 'ConcurrentModificationException'],
  [
    lines(`${SERVLET} [failed: a.b.DaoException: no] with root cause`, 'java.sql.SQLException: No table', '\tat a.B'),
    'SQLException: No table',
  ],
  [
    lines(
      'Failed',
      'a.OuterException: x',
      '\tat a.B',
      'Caused by: a.MiddleException: y',
      'Caused by: java.lang.NullPointerException: null',
      '\tSuppressed: a.CloseException: z',
      '\tCaused by: a.OtherException: z',
    ),
    'NullPointerException',
  ],
  [
    lines('System.AggregateException: One', ' ---> System.Net.Sockets.SocketException (111): Refused', '   at A.B()'),
    'SocketException: Refused',
  ],
  ['System.Exception: Outer ---> System.IO.IOException: Disk full', 'IOException: Disk full'],
  [lines('TypeError: fetch failed', '    at main (a.js:1)', '  [cause]: Error: ECONNRESET'), 'Error: ECONNRESET'],
  [
    lines(
      'Task failed',
      'Traceback (most recent call last):',
      '  File "a.py", line 1, in b',
      'shop.models.DoesNotExist: no cart',
      '',
      'The above exception was the direct cause of the following exception:',
      '',
      'Traceback (most recent call last):',
      '  File "a.py", line 2, in c',
      'ValueError: bad',
    ),
    'DoesNotExist: no cart',
  ],
  [
    lines('Oops', '  Traceback (most recent call last):', '    File "a.py"', '      b()', '  KeyError: 7'),
    'KeyError: 7',
  ],
  ['SQL Error: 1146, SQLState: 42S02', undefined],
  ['Using a.b.ExceptionHandler for the request', undefined],
  ['Completed 200 OK', undefined],
])('the root cause of %j', (message, cause) => {
  expect(rootCauseIn(message)).toBe(cause);
});
