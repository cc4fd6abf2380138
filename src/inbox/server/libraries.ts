/** The inbox's libraries are optional peers, so that users of the SDK alone do not get them. */
import { existsSync, readFileSync } from 'node:fs';
import { ensure } from '../../base/errors.js';

const LIBRARIES = ['hono', '@hono/node-server', 'kysely', 'libsql', 'pg'];

function isInstalled(name: string): boolean {
  try {
    import.meta.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** A global install is in a `node_modules` that belongs to no project. */
const isGlobal = () =>
  new URL('../../../../', import.meta.url).pathname.endsWith('/node_modules/') &&
  !existsSync(new URL('../../../../../package.json', import.meta.url));

/** Call it before importing any module that needs them. */
export function ensureLibraries(): void {
  const { peerDependencies } = JSON.parse(
    readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
  ) as {
    peerDependencies: Record<string, string>;
  };
  const missing = LIBRARIES.filter((name) => !isInstalled(name));
  const wanted = missing.map((name) => `"${name}@${peerDependencies[name]}"`).join(' ');
  ensure(
    missing.length === 0,
    'INBOX_FAILED',
    `The inbox needs libraries that are not installed. Where you installed ordered-multisig, run: npm install ${isGlobal() ? '--global ' : ''}${wanted}`,
  );
}
