import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { BootData, PageOptions, UiSettings } from '../boot-data';
import { FLAVOURS, type Flavour, initials, isModern, title } from '../flavours';
import type { RouteReply, ServerRoute } from './route';
import { type StoredSettings, userSettings } from './setting-routes';

const DEFAULTS: UiSettings['defaults'] = {
  'context:defaultSize': { value: 5 },
  'context:step': { value: 5 },
  'context:tieBreakerFields': { value: ['_doc'] },
  'dateFormat:tz': { value: 'Browser' },
  'discover:sampleSize': { value: 500 },
  'theme:darkMode': { value: false },
};

let bundles: Promise<Record<string, string>> | undefined;

async function bundle(): Promise<Record<string, string>> {
  const { outputFiles } = await build({
    entryPoints: ['main.tsx', 'main.css'].map((name) => fileURLToPath(new URL(`../page/${name}`, import.meta.url))),
    bundle: true,
    write: false,
    outdir: 'bundles',
    jsx: 'automatic',
    jsxImportSource: 'preact',
  });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [path.slice(path.lastIndexOf('.') + 1), text]));
}

export async function pageRoutes(options: PageOptions, settings: StoredSettings): Promise<ServerRoute[]> {
  const flavour = FLAVOURS[options.flavour];
  bundles ??= bundle();
  const files = await bundles;
  const apps: string[] = [flavour.discoverApp];
  if (flavour.discoverApp !== '/app/kibana') apps.push('/app/discover', '/app/dashboards');
  return [
    {
      method: 'GET',
      path: `(?:${apps.join('|')}${isModern(flavour) ? '|/app/r' : ''})/?`,
      isPublic: true,
      handle: () => shell(flavour, options, settings),
    },
    {
      method: 'GET',
      path: '/bundles/main\\.(js|css)',
      isPublic: true,
      handle: ({ params: [kind = ''] }) => ({
        status: 200,
        headers: { 'content-type': `text/${kind === 'js' ? 'javascript' : 'css'}; charset=utf-8` },
        body: files[kind] ?? '',
      }),
    },
    {
      method: 'GET',
      path: '/?',
      isPublic: true,
      handle: () => ({ status: 302, headers: { location: flavour.prefix + flavour.discoverApp }, body: '' }),
    },
  ];
}

function shell(flavour: Flavour, standIn: PageOptions, settings: StoredSettings): RouteReply {
  const isEarly = flavour.bodies === '6.2';
  const uiSettings: UiSettings = { defaults: DEFAULTS, user: userSettings(settings) };
  const data: BootData = {
    version: flavour.version,
    buildNumber: 1,
    basePath: flavour.prefix,
    ...(isEarly ? { uiSettings } : { legacyMetadata: { uiSettings } }),
    standIn,
  };
  const realTag = isEarly ? 'kbn-initial-state' : `${initials(flavour)}-injected-metadata`;
  const tag = standIn.selectors ? realTag : 'stand-in-boot';
  const attribute = JSON.stringify(data).replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  const scripts = isModern(flavour) ? "'self'" : "'unsafe-eval' 'self'";
  const policy = `script-src ${scripts}; worker-src blob: 'self'; style-src 'unsafe-inline' 'self'`;
  return {
    status: 200,
    headers: { 'content-type': 'text/html; charset=utf-8', ...(!isEarly && { 'content-security-policy': policy }) },
    body: `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>${title(flavour)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${flavour.prefix}/bundles/main.css">
</head>
<body>
<${tag} data="${attribute}"></${tag}>
<script src="${flavour.prefix}/bundles/main.js"></script>
</body>
</html>`,
  };
}
