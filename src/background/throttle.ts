import type { Http } from '../kibana/http';

const MOST_IN_FLIGHT = 4;

interface Lane {
  inFlight: number;
  waiting: (() => void)[];
}

const lanes = new Map<string, Lane>();

/** Holds back calls, so that all the tasks of one tab together keep few in flight. */
export function throttled(tab: string, http: Http): Http {
  return async (call, signal) => {
    const lane = lanes.get(tab) ?? { inFlight: 0, waiting: [] };
    lanes.set(tab, lane);
    if (lane.inFlight < MOST_IN_FLIGHT) lane.inFlight++;
    else await new Promise<void>((resolve) => lane.waiting.push(resolve));
    try {
      signal?.throwIfAborted();
      return await http(call, signal);
    } finally {
      const next = lane.waiting.shift();
      if (next) next();
      else if (--lane.inFlight === 0) lanes.delete(tab);
    }
  };
}
