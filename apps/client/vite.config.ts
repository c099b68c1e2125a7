import { resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const root = resolve(import.meta.dirname, '../..');

export default defineConfig({
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    outDir: resolve(root, process.env.COHEDRA_DIST ?? 'dist', 'client'),
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    // The page's security policy takes files from the server only, so none is inlined.
    assetsInlineLimit: 0,
    // three.js is one large chunk, loaded when a model is opened.
    chunkSizeWarningLimit: 1200,
    reportCompressedSize: false,
  },
});
