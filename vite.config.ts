// Two bundles: the page, and with `--mode command` the `oms` command.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Plugin, type UserConfig } from 'vite';

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const own = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  // mcl-wasm's package lacks its licence, so we keep a copy of mcl's. Any other that lacks one fails the build.
  const files = own.length > 0 ? own.map((file) => join(folder, file)) : [`scripts/licences/${name}.txt`];
  const texts = files.map((file) => readFileSync(file, 'utf8').trim());
  return [`== ${name} ${version} ==`, ...texts].join('\n\n');
}

/** The folder of each package that has code in the bundle. Vite's `build.license` misses an inlined worker's. */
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

const writeLicences: Plugin = {
  name: 'write-licences',
  generateBundle() {
    const notices = [...new Set([...bundled].map(noticeOf))].sort();
    this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${notices.join('\n\n\n')}\n` });
  },
};

/** The page has no terminal, so its bundle holds no message that is for one. */
const forThePage = (): Plugin => ({
  name: 'for-the-page',
  load: (id) => (id.endsWith('/src/base/audience.ts') ? 'export const IN_TERMINAL = false;' : undefined),
});

const page: UserConfig = {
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
    // The SDK and mcl are inlined, as the worker.
    chunkSizeWarningLimit: 2000,
  },
  worker: { plugins: () => [findPackages(), forThePage()] },
};

/** Node takes longer to load the libraries' hundreds of modules one by one than most commands take to run. */
const command: UserConfig = {
  // The inbox's libraries and mcl stay outside, and are loaded only where they are needed.
  ssr: {
    noExternal: ['ethers', '@noble/curves', '@noble/hashes', '@adraffy/ens-normalize', 'aes-js', 'papaparse'],
  },
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20.19',
    rolldownOptions: {
      // The inbox's server finds the page, package.json and its worker by relative paths. So its code goes as
      // deep in `dist/` as it is in `src/`, with the worker beside it.
      input: { main: 'src/cli/main.ts', 'parts/worker': 'src/inbox/server/worker.ts' },
      output: { chunkFileNames: 'parts/[name]-[hash].js', comments: false },
    },
  },
};

export default defineConfig(({ mode }) => ({
  ...(mode === 'command' ? command : page),
  plugins: [findPackages(), writeLicences, mode !== 'command' && forThePage()],
  logLevel: 'warn',
}));
