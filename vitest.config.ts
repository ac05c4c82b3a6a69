import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'tools/**/*.test.ts', 'e2e/**/*.test.ts'],
    // Browsers give a JSON reviver the source text of each number. Node does so by default only from 21.
    execArgv: 'rawJSON' in JSON ? [] : ['--harmony-json-parse-with-source'],
    // The search tests share one engine, and one of them changes a setting of the whole cluster.
    fileParallelism: false,
    // No test mocks a module, so the files can share what has been loaded and compiled.
    isolate: false,
    // Tests that load a real engine take far longer than the default allows.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
