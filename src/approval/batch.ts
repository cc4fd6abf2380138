/** A batch is many finished approvals on one route, under one folded signature. */
import { snapshot } from '../base/arrays.js';
import type { Hex } from '../curve/bytes.js';
import { ensureCount, ensureInstance, OrderedMultisigError } from '../base/errors.js';
import { ensureApproval, requestApproval, subjectOf, type Approval, type Subject } from './approval.js';
import { falseClaims, fold, foldedHolds, MAX_BATCH, type Claim, type FoldedSignature } from './folding.js';
import { ensureRoute, type Route } from './route.js';

export class Batch {
  declare private readonly brand: 'Batch';
  readonly route: Route;
  /** What was approved, in the batch's order. Each is unsigned: folding keeps no single signature. */
  readonly requests: readonly Approval[];
  readonly digests: readonly Hex[];
  readonly folded: FoldedSignature;

  private constructor(route: Route, subjects: readonly Subject[], folded: FoldedSignature) {
    this.route = route;
    this.requests = Object.freeze(subjects.map((subject) => requestApproval(route, subject)));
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
 * they are checked first, and a `BatchError` names each bad one.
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
  for (const { index } of falseClaims(route, claims))
    faults.push({ index, reason: 'has an invalid signature' });
  if (faults.length > 0) throw new BatchError(faults.sort((a, b) => a.index - b.index));
  return Batch.create(route, members.map(subjectOf), fold(route, claims));
}

/** Whether a route that you trust approved every digest of the batch. A digest may be listed twice. */
export function verifyBatch(route: Route, batch: Batch): boolean {
  ensureRoute(route);
  ensureBatch(batch);
  // Each message hashes the trusted route's id, so a batch for another route cannot hold.
  return foldedHolds(route, batch.digests, batch.folded);
}
