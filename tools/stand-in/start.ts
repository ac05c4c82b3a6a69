// Starts the stand-in, a small imitation of Kibana over a real engine.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { FLAVOURS, type FlavourName } from './flavours';
import { dispatch } from './server/dispatch';
import { linkEngine } from './server/engine-link';
import { fieldRoutes } from './server/field-routes';
import { pageRoutes } from './server/page-routes';
import { proxyRoutes } from './server/proxy-routes';
import { searchRoutes } from './server/search-routes';
import { settingRoutes } from './server/setting-routes';
import { viewRoutes } from './server/view-routes';

export { FLAVOUR_NAMES, type FlavourName } from './flavours';

export interface StandInOptions {
  engineUrl: string;
  flavour: FlavourName;
  /** False leaves out every test name, class, id and tag name by which Kibana's markup can be known. */
  selectors?: boolean;
  dark?: boolean;
  port?: number;
}

export interface StandIn {
  /** With the flavour's base path, space or workspace. */
  url: string;
  stop(): Promise<void>;
}

/** Starts a small stand-in for Kibana, which no registry serves. Every search goes to the real engine. */
export async function startStandIn(options: StandInOptions): Promise<StandIn> {
  const { engineUrl, flavour: name, selectors = true, dark = false, port = 0 } = options;
  const flavour = FLAVOURS[name];
  const engine = await linkEngine(engineUrl, flavour);
  const settings = new Map(Object.entries({ ...flavour.settings, ...(dark && { 'theme:darkMode': true }) }));
  const routes = [
    ...(await pageRoutes({ flavour: name, selectors }, settings)),
    ...(flavour.strategies.length > 0 ? searchRoutes(flavour, engine) : proxyRoutes(engine)),
    ...fieldRoutes(flavour, engine),
    ...viewRoutes(flavour),
    ...settingRoutes(flavour, settings),
  ];

  const server = createServer((request, response) => void dispatch(flavour, routes, request, response));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${flavour.prefix}`,
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
