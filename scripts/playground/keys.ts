/** A role's key, kept as its holder would keep it: in a file for `oms`, and under a passkey for the page. */
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeFile, lockKey } from '../../src/files/index.js';
import type { KeyPair } from '../../src/index.js';
import { seal } from '../../src/web/jobs/seal.js';

export const PASSWORD = 'playground';

export async function keepKey(folder: string, role: string, pair: KeyPair) {
  const keystore = encodeFile(await lockKey(pair, PASSWORD));
  const path = join(folder, `${role.toLowerCase()}.keystore.json`);
  writeFileSync(path, keystore, { mode: 0o600 });

  const output = randomBytes(32);
  const passkey = {
    credentialId: randomBytes(16).toString('hex'),
    salt: randomBytes(32).toString('hex'),
    ...(await seal(pair.secretKey, output)),
  };
  return { path, inBrowser: { key: { keystore, passkey }, passkeyOutput: output.toString('hex') } };
}
