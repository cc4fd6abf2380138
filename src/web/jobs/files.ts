/** The jobs on files that the reader brings, and on a new key. */
import { sha256 } from '@noble/hashes/sha2.js';
import { Approval, signApproval } from '../../approval/approval.js';
import { isOfDocument } from '../../requests/document.js';
import { requestOf } from '../../requests/kinds.js';
import { decodeFile, decodeOneOf, encodeFile } from '../../files/formats.js';
import { lockKey, unlockKey } from '../../files/keystore.js';
import { recoveryPhrase } from '../../files/phrase.js';
import { keygen } from '../../approval/keys.js';
import {
  describeKey,
  ensureSignable,
  reviewSigned,
  withTrustedNames,
  type Trust,
} from '../../review/review.js';
import { calldataOf } from '../../chain/lifecycle/calldata.js';
import { isExecutable } from '../../chain/lifecycle/execute.js';
import { readController } from '../../curve/address.js';
import { decodeAbi } from '../../files/abi.js';
import { decodeAddressBook } from '../../files/address-book.js';
import { isCancellation } from '../../review/cancelled.js';
import { factsAtHand, type SourcesAtHand } from '../../review/sources.js';
import { chainIdsOf } from '../../review/chains.js';
import { about, ensure } from '../../base/errors.js';
import { standardParams } from '../../schemes/params.js';
import { checkRegistry, ensureUnspent, executeByWallet, findOut } from './chain.js';
import type { Endpoint, Files, Host, Picked, Sources } from './inputs.js';
import { routesIn } from './known-routes.js';

function read<T>({ name, bytes }: Picked, decode: (bytes: Uint8Array) => T): T {
  return about(name, () => decode(bytes));
}

function open<K extends 'approval' | 'batch'>(kinds: K[], files: Files, host: Host) {
  const checking = host.progress('Checking keys');
  const route = files.route && read(files.route, (bytes) => decodeFile('route', bytes, checking));
  const trust: Trust = { route, routeId: route?.id };
  return { trust, file: read(files.approval, (bytes) => decodeOneOf(kinds, bytes, { route, ...checking })) };
}

function atHand({ cancels = [], addressBook, abis, knownRoutes }: Files & Sources): SourcesAtHand {
  return {
    addressBook,
    abis,
    routes: routesIn({ knownRoutes }),
    cancels: cancels.map((file) => read(file, (bytes) => decodeFile('approval', bytes))),
  };
}

function prepareSigning(files: Files & { keystore: Picked }, host: Host) {
  const { trust, file } = open(['approval'], files, host);
  const approval = withTrustedNames(file.value, trust.route);
  const keystore = read(files.keystore, (bytes) => decodeFile('keystore', bytes));
  ensureSignable(approval, reviewSigned(approval, trust), keystore.certifiedKey);
  return { approval, keystore };
}

export const fileJobs = {
  review(files: Files & Omit<Sources, 'endpoint'>, host: Host) {
    const {
      trust,
      file: { value },
    } = open(['approval', 'batch'], files, host);
    const review = reviewSigned(value, { ...trust, facts: factsAtHand(value, atHand(files)) });
    const requests = value instanceof Approval ? [value] : value.requests;
    return {
      review,
      id: [value.route.id, ...requests.map(({ digest }) => digest)].join(),
      namesChain: chainIdsOf(value).some(Boolean),
      isExecutable: isExecutable(value),
      isCancellation: value instanceof Approval && isCancellation(value),
      isDocument: value instanceof Approval && requestOf(value).kind === 'document',
      calldata: review.status === 'approved' ? calldataOf(value) : undefined,
    };
  },

  /** The review again, with what the chain says. `round` only tells one look-up from the next. */
  async lookUp(input: Files & Sources & { endpoint: Endpoint; round: number }, host: Host) {
    const { trust, file } = open(['approval', 'batch'], input, host);
    const [signed, sources] = [file.value, atHand(input)];
    const {
      // With no tokens at all, the review would say that there is no RPC.
      facts = factsAtHand(signed, sources, { tokens: new Map() }),
      state,
      problem,
    } = await findOut(signed, input.endpoint, sources, host);
    // The reader's own route file comes first, even if the contract takes another route.
    const routeId = trust.routeId ?? (state?.isRouteInForce ? signed.route.id : undefined);
    return { review: reviewSigned(signed, { ...trust, routeId, facts }), state, problem };
  },

  readAddressBook(file: Picked) {
    return read(file, decodeAddressBook);
  },

  readKnownRoute(file: Picked) {
    return encodeFile(read(file, (bytes) => decodeFile('route', bytes)));
  },

  /** As JSON, since only plain data leaves a worker. */
  readAbi(file: Picked) {
    return read(file, decodeAbi).map((fragment) => JSON.parse(fragment.format('json')) as object);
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

  async sign(input: Files & Pick<Sources, 'endpoint'> & { keystore: Picked; password: string }, host: Host) {
    const { approval, keystore } = prepareSigning(input, host);
    await ensureUnspent(approval, input.endpoint, host);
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
      { name: input.name, controller: readController(input.controller) },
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

  checkChain(input: Files & { registry: string; endpoint: Endpoint }, host: Host) {
    const { value } = open(['approval', 'batch'], input, host).file;
    return checkRegistry(value, input.endpoint, input.registry || undefined, host);
  },

  execute(files: Files, host: Host) {
    const { trust, file } = open(['approval', 'batch'], files, host);
    const { status, summary } = reviewSigned(file.value, trust);
    ensure(status === 'approved', 'NOT_EXECUTABLE', summary);
    return executeByWallet(file.value, host);
  },
};
