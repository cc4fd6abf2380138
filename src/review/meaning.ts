/** The review's one table by kind. A request is a plan, whose actions each get a verdict, or a statement with its own. */
import type { Approval } from '../approval/approval.js';
import type { Hex } from '../curve/bytes.js';
import { byKind, requestOf } from '../requests/kinds.js';
import { ofEdition } from './edition.js';
import type { Facts } from './facts.js';
import { ofExecutor, ofPermit, ofSafeCalls, ofSafeTransaction, ofTreasury, type Plan } from './plan.js';
import {
  ofCancellation,
  ofDigest,
  ofDocument,
  ofPersonal,
  ofUnknownStruct,
  type Statement,
} from './statements.js';

type Meaning = Plan | ((facts?: Facts) => Statement);

const meaningFor = byKind<Meaning, [route: Hex, digest: Hex]>({
  safeCalls: ofSafeCalls,
  executor: ofExecutor,
  treasury: ofTreasury,
  safeTransaction: ofSafeTransaction,
  permit: ofPermit,
  cancellation: (request, route) => (facts) => ofCancellation(request, route, facts),
  document: (request) => () => ofDocument(request),
  bookEdition: (request, route, digest) => (facts) => ofEdition(request.edition, { route, digest }, facts),
  personal: (request) => (facts) => ofPersonal(request, facts),
  ownStruct: (request) => (facts) => ofUnknownStruct(request.typedData, facts),
  typedData: (request) => (facts) => ofUnknownStruct(request.typedData, facts),
  digest: () => ofDigest,
});

// An approval is frozen, and decoding its calls is most of a review's work.
const meanings = new WeakMap<Approval, Meaning>();

export function meaningOf(approval: Approval): Meaning {
  const meaning =
    meanings.get(approval) ?? meaningFor(requestOf(approval), approval.route.id, approval.digest);
  meanings.set(approval, meaning);
  return meaning;
}

export function planOf(approval: Approval): Plan | undefined {
  const meaning = meaningOf(approval);
  return typeof meaning === 'function' ? undefined : meaning;
}

export const plansOf = (requests: readonly Approval[]) =>
  requests.flatMap((request) => planOf(request) ?? []);
