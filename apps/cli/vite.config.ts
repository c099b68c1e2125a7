import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vite';

const repository = resolve(import.meta.dirname, '../..');
const outDir = resolve(repository, process.env.COHEDRA_DIST ?? 'dist', 'node');

// The workspace's own libraries are inlined, and so is @stdlib, whose hundreds of small modules
// are slow to load. Other packages stay outside the bundle.
export default defineConfig({
  root: repository,
  logLevel: 'warn',
  ssr: { noExternal: [/^@cohedra\//, /^@stdlib\//] },
  build: {
    ssr: true,
    target: 'node20',
    outDir,
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: { cohedra: 'apps/cli/src/main.ts', worker: 'apps/server/src/jobs/worker.ts' },
      // All files lie side by side, so each finds the others from its own location.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
  plugins: [
    {
      name: 'copy-migrations',
      closeBundle: (): void => {
        cpSync(resolve(repository, 'prisma/migrations'), resolve(outDir, 'migrations'), {
          recursive: true,
        });
      },
    },
  ],
});
