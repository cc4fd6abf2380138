/** An approval is one digest on its way along a route. Each step returns a new one. */
import { ensure, ensureInstance, OrderedMultisigError } from '../base/errors.js';
import { readHash, type BytesLike, type Hex } from '../curve/bytes.js';
import { Signature } from '../schemes/equation.js';
import { signOrdered, verifyOrdered } from '../schemes/ordered.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { secretFor, type SecretKey } from '../schemes/secret-key.js';
import { ensureFitForAccount } from '../typed-data/nested.js';
import {
  hashTypedData,
  readTypedData,
  type TypedData,
  type TypedDataInput,
} from '../typed-data/typed-data.js';
import { ensureRoute, messageFor, type Route } from './route.js';
import { bitOf, claimedSet, keysIn, sizeOf, turnOf, type SignerSet } from './signer-set.js';
import { ensureTurn, whoIsNext } from './turn.js';

/** What is to be approved: EIP-712 typed data, which signers can read, or a bare 32-byte digest. */
export type Subject = TypedDataInput | BytesLike;

/** How far an approval has come. */
export interface Progress {
  /** How many have signed. On a route with quorums, the signature says which. */
  readonly signed: number;
  /** Their one signature. There is none before the first signer. */
  readonly signature?: Signature | undefined;
}

/**
 * - `approved`: every step has signed.
 * - `pending`: the signatures so far are valid, and more are needed.
 * - `invalid`: the signature does not bear out what the approval claims.
 * - `other-route`: the approval is for another route than the one you trust.
 */
export type ApprovalStatus = 'approved' | 'pending' | 'invalid' | 'other-route';

/** A request and its signatures so far. Its fields are claims until `checkApproval` bears them out. */
export class Approval {
  declare private readonly brand: 'Approval';
  readonly route: Route;
  /** What the digest was computed from, unless it is a bare digest. */
  readonly typedData: TypedData | undefined;
  readonly digest: Hex;
  readonly signature: Signature | undefined;
  /** The keys that have signed, in the route's order. */
  readonly signers: readonly CertifiedKey[];
  /** The step that is being signed, from 1, unless the approval is finished. */
  readonly step: number | undefined;
  /** The keys that may sign now. */
  readonly eligible: readonly CertifiedKey[];
  /** How many more of them the step needs. */
  readonly needed: number;
  /** The first of them, unless the approval is finished. */
  readonly next: CertifiedKey | undefined;

  private constructor(route: Route, subject: Subject, { signed, signature }: Progress) {
    ensureRoute(route);
    ensure(
      Number.isInteger(signed) && signed >= 0 && signed <= route.keys.length,
      'INVALID_ARGUMENT',
      `The count of signatures must be from 0 to ${route.keys.length}, the length of the route.`,
    );
    ensure(
      signed === 0 ? signature === undefined : signature instanceof Signature,
      'INVALID_ARGUMENT',
      'An approval has a signature once someone has signed, and not before.',
    );
    const set = signature ? claimedSet(route, signature, signed) : 0n;
    ensure(
      set !== undefined && sizeOf(set) === signed,
      'INVALID_ARGUMENT',
      route.isPlain
        ? 'The signature names its signers, so it is for a route with quorums.'
        : `The signature must name its ${signed} signers, as this route has quorums.`,
    );
    // Signing behind any other set would let a later step come first.
    const turn = turnOf(route, set);
    ensure(
      turn !== 'impossible',
      'INVALID_SIGNATURE',
      'These signers cannot have signed in order: each step needs exactly its quorum before the next starts.',
    );
    const { step, needed = 0, eligible = 0n } = turn === 'complete' ? {} : turn;
    const isBare = typeof subject === 'string' || ArrayBuffer.isView(subject);
    this.route = route;
    this.typedData = isBare ? undefined : readTypedData(subject);
    this.digest = this.typedData ? hashTypedData(this.typedData) : readHash(subject, 'A digest');
    this.signature = signature;
    this.signers = keysIn(route, set);
    this.step = step;
    this.eligible = keysIn(route, eligible);
    this.needed = needed;
    this.next = this.eligible[0];
    Object.freeze(this);
  }

  /** @internal */
  get signerSet(): SignerSet {
    return (this.signature && claimedSet(this.route, this.signature, this.signers.length)) ?? 0n;
  }

  /** @internal */
  static create(route: Route, subject: Subject, progress: Progress): Approval {
    return new Approval(route, subject, progress);
  }
}

export function ensureApproval(approval: Approval): void {
  ensureInstance(approval, Approval, 'an approval, from requestApproval()');
}

/** The typed data if there is any, so that whoever uses it computes the digest again. */
export function subjectOf(approval: Approval): Subject {
  ensureApproval(approval);
  return approval.typedData ?? approval.digest;
}

/**
 * Starts an approval that nobody has signed.
 *
 * @example
 * const approval = requestApproval(route, { domain, types, message });
 */
export function requestApproval(route: Route, subject: Subject): Approval {
  const approval = Approval.create(route, subject, { signed: 0 });
  ensureFitForAccount(approval.typedData);
  return approval;
}

/**
 * Rebuilds an approval from its parts, after they came by a transport of your own. The signature is
 * checked when you sign or verify, not here.
 */
export function resumeApproval(route: Route, subject: Subject, progress: Progress): Approval {
  return Approval.create(route, subject, { ...progress });
}

/**
 * Adds the next signature. It computes the digest afresh and checks the signatures so far. Throws
 * `WrongTurnError` for a key that may not sign now.
 *
 * @example
 * approval = signApproval(approval, clerk.secretKey);
 */
export function signApproval(approval: Approval, secretKey: SecretKey): Approval {
  const subject = subjectOf(approval);
  const { route, signerSet, signature, typedData, step: position = 0 } = approval;
  const { pairs } = secretFor('approval', secretKey);
  ensureTurn(approval, secretKey.params, secretKey.keyId);
  ensureFitForAccount(typedData);

  const m = messageFor(route.id, typedData ? hashTypedData(typedData) : approval.digest);
  const before = signature && {
    position,
    aggregateKey: route.sums.of(signerSet).aggregateKey,
    signature: signature.naming(undefined),
  };
  const signers = signerSet | bitOf(route.keys.findIndex(({ id }) => id === secretKey.keyId));
  return Approval.create(route, subject, {
    signed: sizeOf(signers),
    signature: signOrdered(route.params, pairs, m, before).naming(route.isPlain ? undefined : signers),
  });
}

/** Whether exactly these signers made the signature. It says nothing of whether they are enough. */
export function isSignedBy(
  route: Route,
  set: SignerSet | undefined,
  digest: Hex,
  signature: Signature,
): boolean {
  const key = route.sums.find(set);
  const m = messageFor(route.id, digest);
  return key !== undefined && verifyOrdered(route.params, key.aggregateKey, m, signature.naming(undefined));
}

/** Says where an approval stands, against a route that you trust. */
export function checkApproval(route: Route, approval: Approval): ApprovalStatus {
  ensureRoute(route);
  ensureApproval(approval);
  if (approval.route.id !== route.id) return 'other-route';
  const { digest, signerSet, signature, next } = approval;
  if (signature && !isSignedBy(route, signerSet, digest, signature)) return 'invalid';
  return next ? 'pending' : 'approved';
}

/**
 * Whether every step of a route that you trust has signed, in order. Never pass the approval's own
 * route, which its sender chose. This knows nothing of revocations: a registry does.
 *
 * @example
 * if (verifyApproval(route, approval)) pay(approval.typedData.message);
 */
export function verifyApproval(route: Route, approval: Approval): boolean {
  return checkApproval(route, approval) === 'approved';
}

/** The signature of a finished approval, as contracts take it. Throws if someone has yet to sign. */
export function evmSignature(approval: Approval): Hex {
  ensureApproval(approval);
  const { next, signature } = approval;
  if (!next && signature) return signature.toHex('evm');
  throw new OrderedMultisigError(
    'INCOMPLETE_APPROVAL',
    `The approval is not finished: ${whoIsNext(approval)}.`,
  );
}
