/** A user's project outside the checkout, with the tarball installed. */
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/fixtures.js';
import { tempDir } from '../support/processes.js';
import { succeed, tarball } from './tarball.js';

export async function newProject(type: 'module' | 'commonjs', ...packages: string[]) {
  const folder = tempDir();
  const path = (file: string) => join(folder, file);
  function write(file: string, content: string | object) {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const sh = (command: string, ...args: string[]) => succeed(folder, command, ...args);

  write('package.json', { name: 'consumer', version: '1.0.0', type });
  copyFileSync(`${ROOT}.npmrc`, path('.npmrc'));
  await sh('npm', 'install', '--prefer-offline', '--no-audit', await tarball(), ...packages);
  return {
    folder,
    path,
    write,
    sh,
    /** Lends the checkout's copy of a tool, which is quicker than installing it. */
    borrow: (name: string) => symlinkSync(`${ROOT}node_modules/${name}`, path(`node_modules/${name}`)),
    /** Type-checks and compiles ES modules with the checkout's TypeScript. */
    compile(...files: string[]) {
      const types = { types: ['node'], typeRoots: [`${ROOT}node_modules/@types`], skipLibCheck: true };
      const compilerOptions = { module: 'NodeNext', target: 'ES2022', strict: true, ...types };
      write('tsconfig.json', { compilerOptions, files });
      return sh(process.execPath, `${ROOT}node_modules/typescript/bin/tsc`);
    },
  };
}
