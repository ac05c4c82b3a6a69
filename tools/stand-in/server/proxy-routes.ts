import type { EngineLink } from './engine-link';
import type { ServerRoute } from './route';

/** Up to 7.6 Kibana is a plain proxy for searches, so long integers and engine errors arrive as they are. */
export function proxyRoutes(engine: EngineLink): ServerRoute[] {
  return [
    {
      method: 'POST',
      path: '/elasticsearch(?:/([^/]+))?/_(m?search)',
      async handle({ params: [index, action], query, body, signal }) {
        const send = action === 'msearch' ? engine.msearch : engine.search;
        const { status, contentType, text } = await send(index, query, body, signal);
        return { status, headers: { 'content-type': contentType }, body: text };
      },
    },
  ];
}
