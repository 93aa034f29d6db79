import { defineConfig } from 'vite';
import { ALIASES } from '../vite.config.js';

export default defineConfig({
  // Relative addresses let the site stand in any folder of any host.
  base: './',
  resolve: { alias: ALIASES },
  worker: { format: 'es' },
  build: {
    target: 'es2022',
    outDir: '../dist/demo',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1400,
    license: { fileName: 'licences.txt' },
  },
});
