/**
 * What a person is shown before signing, as plain data. The command line and the page only lay it out.
 * All text in it is already escaped.
 */
import type { Hex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { escapeText, literal } from '../base/text.js';
import { resumeApproval, subjectOf, type Approval, type ApprovalStatus } from '../approval/approval.js';
import { ensureTurn, whoIsNext } from '../approval/turn.js';
import { Batch, verifyBatch } from '../approval/batch.js';
import { whyGasCannotBeMet } from './validity.js';
import { inBookNames, personOf } from './book.js';
import type { Facts } from './facts.js';
import { factsFor, readBatch, type Reading } from './reading.js';
import { reviewRequest, type RequestReview } from './request.js';
import { ownStatus } from './status.js';
import { ensureFitForAccount } from '../typed-data/nested.js';
import type { Route } from '../approval/route.js';

/** One key of the route. */
export interface Member {
  /**
   * `unproven` is a signature that the file claims and that does not hold. `skipped` is a key whose step
   * reached its quorum without it.
   */
  readonly state: 'signed' | 'unproven' | 'next' | 'waiting' | 'skipped';
  /** Its step, from 1. */
  readonly step: number;
  readonly keyId: Hex;
  readonly name: string | undefined;
  /** For a reader who has the team's book: where the name is from, or `new`. Otherwise the name is a label. */
  readonly source?: string;
}

/** Who has approved it. */
export interface RouteReview {
  readonly status: ApprovalStatus;
  /** The status, as a sentence. */
  readonly summary: string;
  /** Whether it was held against a route that the reader trusts. */
  readonly pinned: boolean;
  readonly routeId: Hex;
  /** Every key, in order. On a plain route each is a step. */
  readonly steps: readonly Member[];
  /** How many keys of each step must sign. */
  readonly quorums: readonly number[];
}

export type Review = RequestReview & RouteReview;
export type BatchReview = RouteReview & {
  readonly reading: Reading;
  readonly requests: readonly RequestReview[];
};

/** The route that the reader expects, if they gave one: its id, and perhaps their own copy of it. */
export interface Trust {
  readonly routeId?: Hex | undefined;
  readonly route?: Route | undefined;
  /** The reader's own token data and names. */
  readonly facts?: Facts | undefined;
}

const factsOf = ({ route, facts }: Trust): Facts | undefined =>
  route ? { ...facts, routes: new Map(facts?.routes).set(route.id, route) } : facts;

export function describeKey(key: CertifiedKey): { keyId: Hex; name: string | undefined } {
  return { keyId: key.id, name: key.name && literal(key.name) };
}

/** `describeKey`, with the book's name in place of the label for a reader who has one. */
export function describePerson(key: CertifiedKey, facts?: Facts): Pick<Member, 'keyId' | 'name' | 'source'> {
  return { ...describeKey(key), ...(facts?.book && personOf(key.id, facts.book, facts)) };
}

/**
 * @param own The status against the file's own route. An id commits to a whole route, so that is the
 *   trusted route if the ids agree.
 */
function reviewRoute(signed: Approval | Batch, own: ApprovalStatus, trust: Trust): RouteReview {
  const { route, signers } = signed;
  const status = trust.routeId === undefined || trust.routeId === route.id ? own : 'other-route';
  const open = signed instanceof Batch ? undefined : signed;
  const facts = factsOf(trust);
  const soFar = signers.length === 0 ? 'nobody has signed yet' : 'the signatures so far are valid';
  const count = `${signers.length} of ${route.keys.length} signed`;
  const summary = {
    'other-route': () => 'Wrong route: this is not for the route that you trust.',
    invalid: () => 'Invalid: the signature does not match this request and these signers.',
    approved: () => `Approved: ${route.isPlain ? count : `every step has its quorum (${count})`}, in order.`,
    pending: () =>
      `Incomplete: ${soFar}, and ${open && inBookNames(escapeText(whoIsNext(open)), open, facts)}.`,
  }[status]();
  const stateOf = (key: CertifiedKey, step: number): Member['state'] => {
    if (signers.includes(key)) return own === 'invalid' ? 'unproven' : 'signed';
    if (own === 'invalid' || step > (open?.step ?? Infinity)) return 'waiting';
    return step === open?.step ? 'next' : 'skipped';
  };
  const steps = route.steps.flatMap(({ keys }, i) =>
    keys.map((key) => ({
      state: stateOf(key, i + 1),
      step: i + 1,
      ...describePerson(key, facts),
    })),
  );
  const quorums = route.steps.map(({ quorum }) => quorum);
  return { status, summary, pinned: trust.routeId !== undefined, routeId: route.id, steps, quorums };
}

export function reviewApproval(input: Approval, trust: Trust = {}): Review {
  const approval = withTrustedNames(input, trust.route);
  return {
    ...reviewRoute(approval, ownStatus(approval), trust),
    ...reviewRequest(approval, factsOf(trust)),
  };
}

/** `reviewApproval`, for an approval or a batch. */
export function reviewSigned(signed: Approval | Batch, trust: Trust = {}): Review | BatchReview {
  if (!(signed instanceof Batch)) return reviewApproval(signed, trust);
  const route = trust.route?.id === signed.route.id ? trust.route : signed.route;
  const batch =
    route === signed.route ? signed : Batch.create(route, signed.requests.map(subjectOf), signed.folded);
  const own = verifyBatch(route, batch) ? 'approved' : 'invalid';
  const facts = factsFor(signed, factsOf(trust));
  return {
    ...reviewRoute(batch, own, trust),
    reading: readBatch(signed, factsOf(trust)),
    requests: signed.requests.map((request) => reviewRequest(request, facts)),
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
  // With a book, the summary has its names, where the usual refusal would have the sender's labels.
  ensure(
    review.steps.every(({ source }) => !source) || approval.eligible.some(({ id }) => id === key.id),
    'WRONG_TURN',
    `It is not this key's turn. ${review.summary}`,
  );
  ensureTurn(approval, key.params, key.id);
  ensureFitForAccount(approval.typedData);
  const fault = whyGasCannotBeMet(approval);
  ensure(!fault, 'LIMIT_EXCEEDED', `${fault}`);
}
