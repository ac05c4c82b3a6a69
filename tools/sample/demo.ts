// The demo: the sample logs in a real engine, behind the stand-in.
import type { FrontEnd } from '../drivers/front-end';
import { connectFrontEnd } from '../drivers/front-end';
import type { ViewRef } from '../drivers/front-end-urls';
import { connectEngine } from '../engine/client';
import { startEngine } from '../engine/launch';
import { startStandIn } from '../stand-in/start';
import { generateSample, type SampleLogs } from './incident';

export interface Demo extends AsyncDisposable {
  frontEnd: FrontEnd;
  view: ViewRef;
  sample: SampleLogs;
}

export async function startDemo(): Promise<Demo> {
  const running = await startEngine();
  try {
    const engine = await connectEngine(running.url);
    const sample = generateSample();
    await engine.createIndex('shop-logs', sample.index);
    await engine.load('shop-logs', sample.docs);
    const standIn = await startStandIn({ engineUrl: engine.url, flavour: 'kibana-8.12' });
    const frontEnd = await connectFrontEnd(standIn.url);
    const view = await frontEnd.createView({ id: 'shop', title: 'shop-*', timeField: sample.timeField });
    return { frontEnd, view, sample, [Symbol.asyncDispose]: () => standIn.stop().finally(running.stop) };
  } catch (error) {
    await running.stop();
    throw error;
  }
}
