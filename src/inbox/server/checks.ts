/** All the verification, which runs in a worker thread. It takes what members sent, and gives what is stored. */
import { resumeApproval, type Approval } from '../../approval/approval.js';
import { startProgressChecker } from '../../approval/mcl-progress.js';
import type { Route } from '../../approval/route.js';
import { ensure, unless } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import type { BytesLike, Hex } from '../../curve/bytes.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { parseJson } from '../../files/json.js';
import { readApproval, writeApproval, writeRoute } from '../../files/records.js';
import { termsOf } from '../../requests/contract.js';
import { editionIn } from '../../requests/kinds.js';
import { withBook } from '../../review/book.js';
import type { Book } from '../../review/facts.js';
import { readRequest } from '../../review/reading.js';
import { labelOf } from '../../schemes/public-key.js';

export const NEVER = Number.MAX_SAFE_INTEGER;

export interface Claim {
  readonly signed: unknown;
  readonly signature: unknown;
}

export interface NamedKey {
  readonly id: Hex;
  readonly label: string;
}

/** How far a valid signature takes an approval. */
export interface Verified {
  readonly set: bigint;
  readonly signature: Hex | null;
  readonly step: number | null;
  readonly signers: readonly NamedKey[];
  readonly eligible: readonly NamedKey[];
}

const checker = await startProgressChecker();

const named = (keys: Route['keys']): NamedKey[] =>
  keys.map((key) => ({ id: key.id, label: escapeText(labelOf(key)) }));

function verify(approval: Approval): Verified {
  ensure(
    checker.isValid(approval),
    'INVALID_SIGNATURE',
    'The signature does not match this request and these signers.',
  );
  return {
    set: approval.signerSet,
    signature: approval.signature ? checker.hexOf(approval.signature) : null,
    step: approval.step ?? null,
    signers: named(approval.signers),
    eligible: named(approval.eligible),
  };
}

/** The first millisecond after its deadline's second. */
function expiryOf(approval: Approval): number {
  const deadline = unless('INVALID_ARGUMENT', () => termsOf(approval))?.deadline;
  return deadline === undefined ? NEVER : Math.min(Number((deadline + 1n) * 1000n), NEVER);
}

/** Each takes a file's text and a way to load it as a route. Files are stored as we write them. */
export const CHECKS = {
  json: ({ file }: { file: string }) => parseJson(file),

  key({ file }: { file: string }) {
    const key = decodeFile('key', file);
    return { id: key.id, file: encodeFile(key) };
  },

  route({ file }: { file: string }, load: (file: string) => Route) {
    const route = load(file);
    return { id: route.id, file: encodeFile(route) };
  },

  approval({ file, ...sent }: Claim & { file: string; request: unknown }, load: (file: string) => Route) {
    const route = load(file);
    const approval = readApproval({ ...sent, route: writeRoute(route) }, { route });
    return {
      verified: verify(approval),
      digest: approval.digest,
      request: JSON.stringify(writeApproval(approval).request),
      headline: escapeText(readRequest(approval).headline),
      expiresAt: expiryOf(approval),
      edition: editionIn(approval),
    };
  },

  headline(
    { file, request, book }: { file: string; request: unknown; book: Book },
    load: (file: string) => Route,
  ) {
    const route = load(file);
    const approval = readApproval(
      { request, signed: 0, signature: null, route: writeRoute(route) },
      { route },
    );
    return readRequest(approval, withBook({}, book, approval.typedData?.domain.chainId)).headline;
  },

  seats({ file }: { file: string }, load: (file: string) => Route) {
    const { isPlain, keys } = load(file);
    return { isPlain, keys: named(keys) };
  },

  signature(sent: Claim & { file: string; digest: Hex }, load: (file: string) => Route) {
    const signature = sent.signature === null ? undefined : checker.read(sent.signature as BytesLike);
    return verify(resumeApproval(load(sent.file), sent.digest, { signed: sent.signed as number, signature }));
  },
};

export type Checks = typeof CHECKS;
