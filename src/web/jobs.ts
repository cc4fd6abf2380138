/** Everything that the page asks of the SDK. It runs in the worker, and every rule is the SDK's. */
import { sha256 } from '@noble/hashes/sha2.js';
import type { Eip1193Provider } from 'ethers';
import { Approval, signApproval } from '../approval/approval.js';
import { isDocument, isOfDocument } from '../requests/document.js';
import { decodeFile, decodeOneOf, encodeFile } from '../files/formats.js';
import { lockKey, unlockKey } from '../files/keystore.js';
import { recoveryPhrase } from '../files/phrase.js';
import { keygen } from '../approval/keys.js';
import { describeKey, ensureSignable, reviewSigned, withTrustedNames, type Trust } from '../review/review.js';
import { calldataOf } from '../chain/calldata.js';
import { openRegistry } from '../chain/connect.js';
import { Connection } from '../chain/connection.js';
import { httpTransport, openProvider } from '../chain/rpc.js';
import { askRegistry } from '../chain/verdict.js';
import { chainIdsOf } from '../review/chains.js';
import { about } from '../base/errors.js';
import { standardParams } from '../schemes/params.js';
import type { ProgressOptions } from '../base/progress.js';

/** A file's bytes, read once, so that what is signed is what was reviewed. */
export interface Picked {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Files {
  readonly approval: Picked;
  readonly route: Picked | undefined;
}

/** What the worker lends a job. */
export interface Host {
  progress(label: string): ProgressOptions;
  readonly wallet: Eip1193Provider;
}

// Someone is watching, and can press the button again.
const PATIENCE = { timeout: 20_000 };

function read<T>({ name, bytes }: Picked, decode: (bytes: Uint8Array) => T): T {
  return about(name, () => decode(bytes));
}

function open<K extends 'approval' | 'batch'>(kinds: K[], files: Files, host: Host) {
  const checking = host.progress('Checking keys');
  const route = files.route && read(files.route, (bytes) => decodeFile('route', bytes, checking));
  const trust: Trust = { route, routeId: route?.id };
  return { trust, file: read(files.approval, (bytes) => decodeOneOf(kinds, bytes, { route, ...checking })) };
}

function prepareSigning(files: Files & { keystore: Picked }, host: Host) {
  const { trust, file } = open(['approval'], files, host);
  const approval = withTrustedNames(file.value, trust.route);
  const keystore = read(files.keystore, (bytes) => decodeFile('keystore', bytes));
  ensureSignable(approval, reviewSigned(approval, trust), keystore.certifiedKey);
  return { approval, keystore };
}

export const jobs = {
  review(files: Files, host: Host) {
    const {
      trust,
      file: { value },
    } = open(['approval', 'batch'], files, host);
    const review = reviewSigned(value, trust);
    return {
      review,
      isDocument: value instanceof Approval && isDocument(value),
      calldata: review.status === 'approved' ? calldataOf(value) : undefined,
    };
  },

  async compareDocument(input: Files & { document: File }, host: Host) {
    const { value } = open(['approval'], input, host).file;
    const { onProgress } = host.progress('Reading the document');
    const [{ size }, hash, step] = [input.document, sha256.create(), 2 ** 22];
    for (let start = 0; start < size; start += step) {
      hash.update(new Uint8Array(await input.document.slice(start, start + step).arrayBuffer()));
      onProgress?.(start, size);
    }
    return isOfDocument(value, { size, sha256: hash.digest() });
  },

  checkTurn(input: Files & { keystore: Picked }, host: Host) {
    return describeKey(prepareSigning(input, host).keystore.certifiedKey);
  },

  async sign(input: Files & { keystore: Picked; password: string }, host: Host) {
    const { approval, keystore } = prepareSigning(input, host);
    const key = await unlockKey(keystore, input.password, host.progress('Unlocking your key'));
    try {
      return encodeFile(signApproval(approval, key));
    } finally {
      key.destroy();
    }
  },

  readParams(file: Picked) {
    return read(file, (bytes) => decodeFile('params', bytes)).id;
  },

  async createKey(
    input: { params: Picked | undefined; name: string; controller: string; password: string },
    host: Host,
  ) {
    const pair = keygen(
      input.params ? read(input.params, (bytes) => decodeFile('params', bytes)) : standardParams,
      input,
    );
    try {
      const keystore = await lockKey(pair, input.password, host.progress('Encrypting your key'));
      return {
        keyId: pair.certifiedKey.id,
        keystore: encodeFile(keystore),
        publicFile: encodeFile(pair.certifiedKey),
        phrase: recoveryPhrase(pair.secretKey),
      };
    } finally {
      pair.secretKey.destroy();
    }
  },

  /** With no `rpc`, it asks through the browser's wallet. */
  async checkChain(input: Files & { registry: string; rpc: string | undefined }, host: Host) {
    const { value } = open(['approval', 'batch'], input, host).file;
    host.progress('Asking the chain').onProgress?.(0, 1);
    const provider = await openProvider(
      input.rpc === undefined ? host.wallet : httpTransport(input.rpc),
      chainIdsOf(value),
      PATIENCE,
    );
    const registry = await openRegistry(
      new Connection(provider, PATIENCE),
      input.registry || undefined,
      value.route.params,
    );
    return askRegistry(registry, value);
  },
};

export type JobName = keyof typeof jobs;
export type Input<N extends JobName> = Parameters<(typeof jobs)[N]>[0];
export type Output<N extends JobName> = Awaited<ReturnType<(typeof jobs)[N]>>;
