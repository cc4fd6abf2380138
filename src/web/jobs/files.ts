/** The jobs on files that the reader brings. */
import { sha256 } from '@noble/hashes/sha2.js';
import { signApproval } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import { Connection } from '../../chain/node/connection.js';
import { openRegistry } from '../../chain/registry/open.js';
import { askRegistry } from '../../chain/registry/verdict.js';
import { decodeAbi } from '../../files/abi.js';
import { decodeAddressBook } from '../../files/address-book.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { unlockKey } from '../../files/keystore.js';
import { isOfDocument } from '../../requests/document.js';
import { chainIdsOf } from '../../review/chains.js';
import { describeKey, ensureSignable, reviewSigned, withTrustedNames } from '../../review/review.js';
import { PATIENCE, reach } from './chain.js';
import type { Host, Picked } from './inputs.js';
import { approvalIn, ensureUnspent, openSubject, read, type About } from './subject.js';
import { noChain } from './team.js';

async function prepareSigning(input: About & { keystore: Picked }, host: Host) {
  const opened = await openSubject(input, host);
  const approval = withTrustedNames(approvalIn(opened), opened.trust.route);
  const keystore = read(input.keystore, (bytes) => decodeFile('keystore', bytes));
  ensureSignable(approval, reviewSigned(approval, opened.trust), keystore.certifiedKey);
  return { opened, approval, keystore };
}

export const fileJobs = {
  readAddressBook: (file: Picked) => read(file, decodeAddressBook),
  readKnownRoute: (file: Picked) => encodeFile(read(file, (bytes) => decodeFile('route', bytes))),
  readParams: (file: Picked) => read(file, (bytes) => decodeFile('params', bytes)).id,

  /** As JSON, since only plain data leaves a worker. */
  readAbi: (file: Picked) =>
    read(file, decodeAbi).map((fragment) => JSON.parse(fragment.format('json')) as object),

  async compareDocument(input: About & { document: File }, host: Host) {
    const approval = approvalIn(await openSubject(input, host));
    const { onProgress } = host.progress('Reading the document');
    const [{ size }, hash, step] = [input.document, sha256.create(), 2 ** 22];
    for (let start = 0; start < size; start += step) {
      hash.update(new Uint8Array(await input.document.slice(start, start + step).arrayBuffer()));
      onProgress?.(start, size);
    }
    return isOfDocument(approval, { size, sha256: hash.digest() });
  },

  async checkTurn(input: About & { keystore: Picked }, host: Host) {
    return describeKey((await prepareSigning(input, host)).keystore.certifiedKey);
  },

  async signFile(input: About & { keystore: Picked; password: string }, host: Host) {
    const { opened, approval, keystore } = await prepareSigning(input, host);
    await ensureUnspent(opened);
    const key = await unlockKey(keystore, input.password, host.progress('Unlocking your key'));
    try {
      return encodeFile(signApproval(approval, key));
    } finally {
      key.destroy();
    }
  },

  /** A registry can be asked about a request that names no chain, too. */
  async checkRegistry(input: About & { registry: string }, host: Host) {
    const { signed, transport } = await openSubject(input, host);
    ensure(transport, 'INVALID_ARGUMENT', noChain(input.sources));
    host.progress('Asking the network');
    const connection = new Connection(await reach(transport, chainIdsOf(signed)), PATIENCE);
    return askRegistry(
      await openRegistry(connection, input.registry || undefined, signed.route.params),
      signed,
    );
  },
};
