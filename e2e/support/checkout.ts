// A failed request across three services, among other traffic. Most of its time lies in two waits.
import { entry } from './entries';

const TRACE = '70ad787d48fd22a2601c24c7ac76f948';
export const CAUSE = 'IllegalStateException: No instances available for stock';
const FAILURE = `Servlet.service() for servlet [dispatcherServlet] in context with path [] threw exception [Request processing failed; nested exception is java.lang.${CAUSE}] with root cause`;

const STEPS = [
  [0, 'preserve', 'POST /checkout user=u-4821 charset=UTF-8'],
  [4, 'preserve', 'Checking the basket of orderId=A-77120'],
  [9, 'preserve-other', 'Reading prices'],
  [523, 'preserve-other', 'Read 3 prices'],
  [530, 'seat', 'Holding a seat'],
  [779, 'seat', 'Held a seat'],
  [868, 'preserve', FAILURE],
  [873, 'preserve', 'Completed 500'],
];

const line = (service, trace, words) => ({
  message: `10:00:00.1 ${words === FAILURE ? 'ERROR' : 'INFO'} c.e.Flow - ${words}`,
  trace_id: trace,
  pod: `ts-${service}-service-b5ccf8557-j4txs`,
});

/** The request is r0 to r7, and r6 is its error. */
export const CHECKOUT = [
  ...STEPS.map(([ms, service, words], n) => entry(`r${n}`, 1000 + ms, line(service, TRACE, words))),
  ...Array.from({ length: 40 }, (_, n) =>
    entry(`o${n}`, 1801 + n * 5, line('travel', `${n + 10}${TRACE.slice(2, -2)}00`, `GET /trips user=u-${n}`)),
  ),
];
export const CHECKOUT_IDS = STEPS.map((_, n) => `r${n}`);
