import { defineConfig } from 'vite';

// Bundled as the product is, so that the figures are those that users get.
export default defineConfig({
  logLevel: 'warn',
  ssr: { noExternal: [/^@cohedra\//, /^@stdlib\//] },
  build: { ssr: 'test/bench/main.ts', target: 'node20', outDir: '.cache/bench' },
});
