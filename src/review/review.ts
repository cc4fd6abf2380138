/**
 * What a person is shown before signing, as plain data. The command line and the page only lay it out.
 * All text in it is already escaped.
 */
import type { Hex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { escapeText, literal } from '../base/text.js';
import {
  checkApproval,
  ensureTurn,
  resumeApproval,
  subjectOf,
  whoIsNext,
  type Approval,
  type ApprovalStatus,
} from '../approval/approval.js';
import { Batch, verifyBatch } from '../approval/batch.js';
import { reviewRequest, type RequestReview } from './request.js';
import { ensureAccountCanAccept } from '../typed-data/nested.js';
import type { Route } from '../approval/route.js';

export interface Step {
  /** `unproven` is a signature that the file claims and that does not hold. */
  readonly state: 'signed' | 'unproven' | 'next' | 'waiting';
  readonly keyId: Hex;
  readonly name: string | undefined;
}

/** Who has approved it. */
export interface RouteReview {
  readonly status: ApprovalStatus;
  /** The status, as a sentence. */
  readonly summary: string;
  /** Whether it was held against a route that the reader trusts. */
  readonly pinned: boolean;
  readonly routeId: Hex;
  readonly steps: readonly Step[];
}

export type Review = RequestReview & RouteReview;
export type BatchReview = RouteReview & { readonly requests: readonly RequestReview[] };

/** The route that the reader expects, if they gave one: its id, and perhaps their own copy of it. */
export interface Trust {
  readonly routeId?: Hex | undefined;
  readonly route?: Route | undefined;
}

export function describeKey(key: CertifiedKey): { keyId: Hex; name: string | undefined } {
  return { keyId: key.id, name: key.name && literal(key.name) };
}

/**
 * @param own The status against the file's own route. An id commits to a whole route, so that is the
 *   trusted route if the ids agree.
 * @param trustedId The id of the route that the reader expects, if they gave one.
 */
function reviewRoute(
  route: Route,
  signed: number,
  own: ApprovalStatus,
  trustedId: Hex | undefined,
): RouteReview {
  const status = trustedId === undefined || trustedId === route.id ? own : 'other-route';
  const soFar = signed === 0 ? 'nobody has signed yet' : 'the signatures so far are valid';
  const summary = {
    'other-route': () => 'Wrong route: this is not for the route that you trust.',
    invalid: () => 'Invalid: the signature does not match this request and these signers.',
    approved: () => `Approved: ${signed} of ${route.keys.length} signed, in order.`,
    pending: () => escapeText(`Incomplete: ${soFar}, and ${whoIsNext(route, signed)}.`),
  }[status]();
  const stateOf = (index: number): Step['state'] => {
    if (index < signed) return own === 'invalid' ? 'unproven' : 'signed';
    return index === signed && own === 'pending' ? 'next' : 'waiting';
  };
  const steps = route.keys.map((key, index) => ({ state: stateOf(index), ...describeKey(key) }));
  return { status, summary, pinned: trustedId !== undefined, routeId: route.id, steps };
}

export function reviewApproval(input: Approval, trust: Trust = {}): Review {
  const approval = withTrustedNames(input, trust.route);
  const { route, signers } = approval;
  return {
    ...reviewRoute(route, signers.length, checkApproval(route, approval), trust.routeId),
    ...reviewRequest(approval),
  };
}

/** `reviewApproval`, for an approval or a batch. */
export function reviewSigned(signed: Approval | Batch, trust: Trust = {}): Review | BatchReview {
  if (!(signed instanceof Batch)) return reviewApproval(signed, trust);
  const route = trust.route?.id === signed.route.id ? trust.route : signed.route;
  const own = verifyBatch(route, signed) ? 'approved' : 'invalid';
  return {
    ...reviewRoute(route, route.keys.length, own, trust.routeId),
    requests: signed.requests.map(reviewRequest),
  };
}

/** The same approval on the reader's own copy of its route, whose names a sender cannot have changed. */
export function withTrustedNames(approval: Approval, trusted: Route | undefined): Approval {
  if (trusted?.id !== approval.route.id) return approval;
  return resumeApproval(trusted, subjectOf(approval), {
    signed: approval.signers.length,
    signature: approval.signature,
  });
}

/** Throws unless this key may sign now. It needs no secret, so nobody types a password in vain. */
export function ensureSignable(approval: Approval, review: RouteReview, key: CertifiedKey): void {
  ensure(review.status !== 'other-route', 'WRONG_ROUTE', review.summary);
  ensure(review.status !== 'invalid', 'INVALID_SIGNATURE', review.summary);
  ensureTurn(approval, key.params, key.id);
  ensureAccountCanAccept(approval.typedData);
}
