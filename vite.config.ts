import { type CrxPlugin, crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import project from './package.json' with { type: 'json' };

function manifestFor(isFirefox: boolean): ManifestV3Export {
  const { minimum_chrome_version, background, ...common } = { ...manifest, version: project.version };
  if (!isFirefox) return { ...common, minimum_chrome_version, background } as ManifestV3Export;
  const gecko = {
    id: '{6f1d3c0e-8b57-4a39-9d1c-52e7a4b0c9f3}',
    strict_min_version: '140.0',
    data_collection_permissions: { required: ['none'] },
  };
  const scripts = { scripts: [background.service_worker], type: 'module' };
  return { ...common, background: scripts, browser_specific_settings: { gecko } } as ManifestV3Export;
}

/** Our scripts are injected whole, so no site needs to load, or be able to detect, any file of ours. */
const noWebAccess: CrxPlugin = {
  name: 'no-web-access',
  apply: 'build',
  enforce: 'post',
  renderCrxManifest: ({ web_accessible_resources: _, ...rest }) => rest,
};

export default defineConfig(({ mode }) => {
  const isFirefox = mode === 'firefox';
  return {
    plugins: [crx({ manifest: manifestFor(isFirefox), browser: isFirefox ? 'firefox' : 'chrome' }), noWebAccess],
    build: { outDir: `dist/${isFirefox ? 'firefox' : 'chromium'}`, target: ['chrome123', 'firefox140'], minify: 'terser', modulePreload: { polyfill: false } },
    logLevel: 'warn',
  };
});
