import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Plugin } from 'vite';

/** The folder of each package that has code in the page. Vite's `build.license` misses an inlined worker's. */
const bundled = new Set([import.meta.dirname]);

const findPackages = (): Plugin => ({
  name: 'find-packages',
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds) {
      const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
      if (folder) bundled.add(folder);
    }
  },
});

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is in the page, and has no licence file.`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`== ${name} ${version} ==`, ...texts].join('\n\n');
}

const writeLicences: Plugin = {
  name: 'write-licences',
  generateBundle() {
    const notices = [...new Set([...bundled].map(noticeOf))].sort();
    this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${notices.join('\n\n\n')}\n` });
  },
};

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
    chunkSizeWarningLimit: 900,
  },
  plugins: [findPackages(), writeLicences],
  worker: { plugins: () => [findPackages()] },
  logLevel: 'warn',
});
