import { readdirSync, readFileSync } from 'node:fs';
import { type CrxPlugin, crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig, type Plugin } from 'vite';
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

/** crxjs builds each injected script a second time, as a module that nothing loads. */
const noUnusedTwins: Plugin = {
  name: 'no-unused-twins',
  enforce: 'post',
  generateBundle: {
    order: 'post',
    handler(_, bundle) {
      for (const [name, file] of Object.entries(bundle)) {
        if (file.type === 'chunk' && /src\/(?:content\/main|page\/hook)\.ts$/.test(file.facadeModuleId ?? ''))
          delete bundle[name];
      }
    },
  },
};

/** The packages that end up in the build: our dependencies, and theirs. */
function bundledPackages(names: string[]): string[] {
  return [
    ...new Set(names.flatMap((name) => [name, ...bundledPackages(Object.keys(aboutPackage(name).dependencies ?? {}))])),
  ].sort();
}

function aboutPackage(name: string): { version: string; license: string; dependencies?: object } {
  return JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
}

function noticeFor(name: string): string {
  const { version, license } = aboutPackage(name);
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} comes with no licence text to put in the notices.`);
  return `${name} ${version} (${license}), source at https://www.npmjs.com/package/${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

const licences: Plugin = {
  name: 'licences',
  generateBundle() {
    const notices = bundledPackages(Object.keys(project.dependencies))
      .map(noticeFor)
      .join(`\n${'-'.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: 'THIRD_PARTY_NOTICES.txt', source: notices });
    this.emitFile({ type: 'asset', fileName: 'LICENSE.txt', source: readFileSync('LICENSE') });
  },
};

export default defineConfig(({ mode }) => {
  const isFirefox = mode === 'firefox';
  return {
    plugins: [
      crx({ manifest: manifestFor(isFirefox), browser: isFirefox ? 'firefox' : 'chrome' }),
      noWebAccess,
      noUnusedTwins,
      licences,
    ],
    // Injected scripts are built as libraries, in which Vite leaves this to a later step. TanStack Virtual reads it.
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      outDir: `dist/${isFirefox ? 'firefox' : 'chromium'}`,
      target: ['chrome123', 'firefox140'],
      modulePreload: { polyfill: false },
      // The worker's hash depends on the checkout's folder, and a store's reviewer must be able to build the same files.
      rolldownOptions: { output: { entryFileNames: 'assets/[name].js', chunkFileNames: 'assets/[name].js' } },
    },
    logLevel: 'warn',
  };
});
