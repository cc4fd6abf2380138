/** An approval is one digest on its way along a route. Each step returns a new one. */
import { at } from '../base/arrays.js';
import { readHash, type BytesLike, type Hex } from '../curve/bytes.js';
import { ensure, ensureInstance, OrderedMultisigError, unless } from '../base/errors.js';
import { Signature } from '../schemes/equation.js';
import { signOrdered, verifyOrdered } from '../schemes/ordered.js';
import type { Params } from '../schemes/params.js';
import { labelOf, type CertifiedKey } from '../schemes/public-key.js';
import { secretFor, type SecretKey } from '../schemes/secret-key.js';
import { ensureRoute, messageFor, type Route } from './route.js';
import { ensureAccountCanAccept } from '../typed-data/nested.js';
import {
  hashTypedData,
  readTypedData,
  type TypedData,
  type TypedDataInput,
} from '../typed-data/typed-data.js';

/** What is to be approved: EIP-712 typed data, which signers can read, or a bare 32-byte digest. */
export type Subject = TypedDataInput | BytesLike;

/** How far an approval has come. */
export interface Progress {
  /** How many have signed, from the start of the route. */
  readonly signed: number;
  /** Their one signature. There is none before the first signer. */
  readonly signature?: Signature | undefined;
}

/**
 * - `approved`: the whole route has signed.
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
  /** The keys that have signed, in order. */
  readonly signers: readonly CertifiedKey[];
  /** Whose turn it is, unless all have signed. */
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
    const isBare = typeof subject === 'string' || ArrayBuffer.isView(subject);
    this.route = route;
    this.typedData = isBare ? undefined : readTypedData(subject);
    this.digest = this.typedData ? hashTypedData(this.typedData) : readHash(subject, 'A digest');
    this.signature = signature;
    this.signers = Object.freeze(route.keys.slice(0, signed));
    this.next = route.keys[signed];
    Object.freeze(this);
  }

  /** @internal */
  static create(route: Route, subject: Subject, progress: Progress): Approval {
    return new Approval(route, subject, progress);
  }
}

/** The key is not the one that signs next. */
export class WrongTurnError extends OrderedMultisigError {
  override name = 'WrongTurnError';
  /** The key that does sign next, unless all have signed. */
  readonly next: CertifiedKey | undefined;

  constructor(approval: Approval, keyId: string) {
    super('WRONG_TURN', explainTurn(approval, keyId));
    this.next = approval.next;
  }
}

/** As in "manager (2 of 3) signs next". */
export function whoIsNext(route: Route, signed: number): string {
  return `${labelOf(at(route.keys, signed))} (${signed + 1} of ${route.keys.length}) signs next`;
}

function explainTurn({ route, signers, next }: Approval, keyId: string): string {
  if (!next) return 'Everyone on the route has already signed.';
  const turn = whoIsNext(route, signers.length);
  const index = route.keys.findIndex((key) => key.id === keyId);
  if (index < 0) return `This key is not on the route: ${turn}.`;
  const place = index < signers.length ? 'has already signed' : `is ${index + 1}`;
  return `It is not this key's turn: ${turn}, and ${labelOf(at(route.keys, index))} ${place}.`;
}

export function ensureTurn(approval: Approval, params: Params, keyId: Hex): void {
  const { route, signers } = approval;
  ensure(
    params.id === route.params.id,
    'WRONG_PARAMS',
    'This key was made for other parameters than the route.',
  );
  if (keyId !== route.keys[signers.length]?.id) throw new WrongTurnError(approval, keyId);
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
  ensureAccountCanAccept(approval.typedData);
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
 * `WrongTurnError` for any key but the next one.
 *
 * @example
 * approval = signApproval(approval, clerk.secretKey);
 */
export function signApproval(approval: Approval, secretKey: SecretKey): Approval {
  const subject = subjectOf(approval);
  const { route, signers, signature, typedData } = approval;
  const { pairs } = secretFor('approval', secretKey);
  ensureTurn(approval, secretKey.params, secretKey.keyId);
  ensureAccountCanAccept(typedData);

  const count = signers.length;

  const m = messageFor(route.id, typedData ? hashTypedData(typedData) : approval.digest);
  const before =
    count > 0 && signature ? { count, aggregateKey: route.prefixKey(count), signature } : undefined;
  return Approval.create(route, subject, {
    signed: count + 1,
    signature: signOrdered(route.params, pairs, m, before),
  });
}

/** Says where an approval stands, against a route that you trust. */
export function checkApproval(route: Route, approval: Approval): ApprovalStatus {
  ensureRoute(route);
  ensureApproval(approval);
  if (approval.route.id !== route.id) return 'other-route';
  const { digest, signers, signature } = approval;
  if (signature === undefined) return 'pending';
  const key = unless('CANCELLING_KEYS', () => route.prefixKey(signers.length));
  if (!key || !verifyOrdered(route.params, key, messageFor(route.id, digest), signature)) return 'invalid';
  return signers.length === route.keys.length ? 'approved' : 'pending';
}

/**
 * Whether the whole of a route that you trust has signed, in order. Never pass the approval's own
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
  const { route, signers, next, signature } = approval;
  if (!next && signature) return signature.toHex('evm');
  throw new OrderedMultisigError(
    'INCOMPLETE_APPROVAL',
    `The approval is not finished: ${whoIsNext(route, signers.length)}.`,
  );
}
