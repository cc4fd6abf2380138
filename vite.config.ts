import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/web',
  // Relative addresses, so that the built folder works under any path.
  base: './',
  // The page's policy allows no data: address and no inline script.
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    assetsDir: '',
    assetsInlineLimit: 0,
    modulePreload: false,
    // The SDK is inlined, as the worker.
    chunkSizeWarningLimit: 800,
  },
  logLevel: 'warn',
});
