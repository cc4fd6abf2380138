/** From a reader's sources to `Facts`: what they hold already, and what to ask their node. */
import { ensureApproval, type Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { ensureRoute, type Route } from '../approval/route.js';
import type { Hex } from '../curve/bytes.js';
import { functionsIn, type Abi } from '../files/abi.js';
import { namesOn, type AddressBook } from '../files/address-book.js';
import { editionIn } from '../requests/kinds.js';
import { withBook } from './book.js';
import { cancels, slotOf } from './cancelled.js';
import { chainIdsOf } from './chains.js';
import { possibleExecutors } from './executors.js';
import type { Book, Facts } from './facts.js';
import { plansOf } from './meaning.js';
import { everyAction } from './nesting.js';
import { tokensOf } from './notes.js';
import { payeeOf } from './parties.js';
import type { Plan } from './plan.js';
import { readRequest } from './reading.js';
import { spansChains } from './summary.js';

/** So that a file cannot make its reader's RPC work for long. */
export const MAX_TOKENS = 100;
const MAX_PAYEES = 512;

export interface SourcesAtHand {
  /** From `decodeAddressBook`. */
  readonly addressBook?: AddressBook | undefined;
  /** The team's book, from `openBook`. */
  readonly book?: Book | undefined;
  /** Your own ABIs, so that a call is shown with its function's name and its arguments. Never take one from the sender. */
  readonly abis?: readonly Abi[] | undefined;
  /** Your own copies of routes, so that a change of route is shown with its signers' names. */
  readonly routes?: readonly Route[] | undefined;
  /** For a cancellation: the approval that it cancels, or several among which to look. */
  readonly cancels?: Approval | readonly Approval[] | undefined;
}

export const requestsIn = (signed: Approval | Batch) =>
  signed instanceof Batch ? signed.requests : [signed];

/** Those of the reader's approvals that this cancels. */
export function cancelledIn(signed: Approval | Batch, sources: SourcesAtHand): Approval[] {
  const held = [sources.cancels ?? []].flat();
  held.forEach((approval) => ensureApproval(approval));
  return held.filter((approval) => requestsIn(signed).some((request) => cancels(request, approval)));
}

/** The facts, with these approvals as those that a cancellation may be of. */
export function holding(held: readonly Approval[], facts: Facts): Facts {
  const distinct = new Map(held.map((approval) => [approval.route.id + approval.digest, approval]));
  const approvals = [...distinct.values()].flatMap((approval) => {
    const slot = slotOf(approval);
    return slot ? [{ ...slot, headline: readRequest(approval, facts).headline }] : [];
  });
  return { ...facts, approvals };
}

/** @param found What the reader's node has said, if they have one. */
export function factsAtHand(signed: Approval | Batch, sources: SourcesAtHand, found: Facts = {}): Facts {
  const routes = [sources.routes ?? []].flat();
  routes.forEach((route) => ensureRoute(route));
  const [chainId] = chainIdsOf(signed);
  const own = {
    ...found,
    names: namesOn(sources.addressBook ?? [], chainId),
    functions: functionsIn(sources.abis),
    routes: new Map(routes.map((route) => [route.id, route])),
  };
  return holding(cancelledIn(signed, sources), withBook(own, sources.book, chainId));
}

/** The plans that one chain's node can be asked about. */
function plansToLookUp(signed: Approval | Batch): Plan[] {
  const plans = plansOf(requestsIn(signed));
  return spansChains(plans) ? [] : plans;
}

/** The tokens to look up for `Facts`: the first 100, each once. Any others are shown in raw units. */
export function tokensIn(signed: Approval | Batch): Hex[] {
  // An edition's newest tokens are its last.
  const listed =
    signed instanceof Batch
      ? undefined
      : editionIn(signed)
          ?.tokens.map(({ address }) => address)
          .reverse();
  return (listed ?? tokensOf(plansToLookUp(signed))).slice(0, MAX_TOKENS);
}

/** The payees to look up for `Facts`: the first 512, each once. Any others get a warning. */
export function payeesIn(signed: Approval | Batch): Hex[] {
  const payees = plansToLookUp(signed).flatMap((plan) =>
    everyAction(plan).flatMap((action) => payeeOf(action) ?? []),
  );
  return [...new Set(payees)].slice(0, MAX_PAYEES);
}

/** The addresses to look up for `Facts`, of which the executor that acts comes first. */
export const executorsIn = (signed: Approval | Batch): Hex[] =>
  [...new Set(plansToLookUp(signed).flatMap(possibleExecutors))].slice(0, MAX_PAYEES);

export const hasPartiesToLookUp = (signed: Approval | Batch) =>
  tokensIn(signed).length + payeesIn(signed).length > 0;
