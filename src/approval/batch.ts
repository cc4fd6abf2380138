/** A batch is many finished approvals on one route, by the same signers, under one folded signature. */
import { at, snapshot } from '../base/arrays.js';
import { ensure, ensureCount, ensureInstance, OrderedMultisigError } from '../base/errors.js';
import type { Hex } from '../curve/bytes.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { ensureApproval, resumeApproval, subjectOf, type Approval, type Subject } from './approval.js';
import { MAX_BATCH, type FoldedSignature } from './folded-signature.js';
import { addHints, bySigners, falseClaims, fold, foldedHolds, type Claim } from './folding.js';
import { ensureRoute, type Route } from './route.js';
import { completeSet, keysIn } from './signer-set.js';

export class Batch {
  declare private readonly brand: 'Batch';
  readonly route: Route;
  /** What was approved, in the batch's order. Each is unsigned: folding keeps no single signature. */
  readonly requests: readonly Approval[];
  readonly digests: readonly Hex[];
  /** The keys that signed every one of them. */
  readonly signers: readonly CertifiedKey[];
  readonly folded: FoldedSignature;

  private constructor(route: Route, subjects: readonly Subject[], folded: FoldedSignature) {
    const set = completeSet(route, folded);
    ensure(
      set !== undefined,
      'INVALID_SIGNATURE',
      "The batch's signers are not those of a finished approval.",
    );
    this.route = route;
    this.signers = keysIn(route, set);
    this.requests = Object.freeze(subjects.map((subject) => resumeApproval(route, subject, { signed: 0 })));
    this.digests = Object.freeze(this.requests.map((request) => request.digest));
    this.folded = folded;
    Object.freeze(this);
  }

  /** @internal */
  static create(route: Route, subjects: readonly Subject[], folded: FoldedSignature): Batch {
    return new Batch(route, subjects, folded);
  }
}

interface Fault {
  /** The approval's place in the array, from 0. */
  readonly index: number;
  /** As in "is not finished". */
  readonly reason: string;
}

/** Some approvals cannot be folded. It names them all. */
export class BatchError extends OrderedMultisigError {
  override name = 'BatchError';
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    super(
      'INVALID_BATCH',
      `Nothing was folded: ${faults.map(({ index, reason }) => `approval ${index + 1} ${reason}`).join('; ')}.`,
    );
    this.faults = faults;
  }
}

export function ensureBatch(batch: Batch): void {
  ensureInstance(batch, Batch, 'a batch, from foldApprovals()');
}

/**
 * Folds 1 to 512 finished approvals. It needs no secret. One bad approval would spoil the batch, so
 * they are checked first, and a `BatchError` names each bad one. On a route with quorums, all must have
 * the same signers.
 *
 * @example
 * await registry.verifyBatch(foldApprovals(route, approvals));
 */
export function foldApprovals(route: Route, approvals: readonly Approval[]): Batch {
  ensureRoute(route);
  const members = snapshot(approvals, 'approvals');
  ensureCount(members.length, MAX_BATCH, 'A batch', 'approvals');

  const faults: Fault[] = [];
  const claims: (Claim & { index: number })[] = [];
  members.forEach((approval, index) => {
    ensureApproval(approval);
    const { digest, signature, next } = approval;
    if (approval.route.id !== route.id) faults.push({ index, reason: 'is for another route' });
    else if (next || !signature) faults.push({ index, reason: 'is not finished' });
    else claims.push({ index, digest, signature });
  });
  const invalid = new Set(falseClaims(route, claims));
  for (const { index } of invalid) faults.push({ index, reason: 'has an invalid signature' });
  const [usual = [], ...others] = bySigners(claims.filter((claim) => !invalid.has(claim)));
  for (const { index } of others.flat())
    faults.push({ index, reason: `has other signers than approval ${at(usual, 0).index + 1}` });
  if (faults.length > 0) throw new BatchError(faults.sort((a, b) => a.index - b.index));
  return Batch.create(route, members.map(subjectOf), fold(route, claims));
}

/**
 * The batch with hints, which save about a third of the gas of checking it. **A registry of version 1
 * reads it as false**, so look at `registry.version` first. Files never hold hints.
 *
 * @example
 * await treasury.payBatch(payments, contractBatch(withHints(batch)));
 */
export function withHints(batch: Batch): Batch {
  ensureBatch(batch);
  const { route, requests, digests, folded } = batch;
  // They pay from two members on.
  if (digests.length < 2) return batch;
  return Batch.create(route, requests.map(subjectOf), addHints(route, digests, folded));
}

/** Whether a route that you trust approved every digest of the batch. A digest may be listed twice. */
export function verifyBatch(route: Route, batch: Batch): boolean {
  ensureRoute(route);
  ensureBatch(batch);
  // Each message hashes the trusted route's id, so a batch for another route cannot hold.
  return foldedHolds(route, batch.digests, batch.folded);
}
