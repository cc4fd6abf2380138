/**
 * What kind of thing an approval asks for. It is recognised here, once. Each layer above has one table
 * by kind, so a new kind fails to compile until every layer has an answer for it.
 */
import type { Approval } from '../approval/approval.js';
import type { Hex } from '../curve/bytes.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { personalMessageOf, type PersonalMessage } from './account.js';
import { editionOf, type Edition } from './book.js';
import { isCancellation, termsIn, type Terms } from './contract.js';
import { documentNameOf } from './document.js';
import { executorRequestOf, type ExecutorRequest } from './executor.js';
import { permitOf, type Permit } from './permit.js';
import { safeTransactionOf, type SafeTransaction } from './safe-transaction.js';
import { safeCallsOf, type SafeCalls } from './safe.js';
import { treasuryRequestOf, type TreasuryRequest } from './treasury.js';

/** The one contract, on one chain, at which a request works. */
export interface Place {
  readonly chainId: string;
  readonly contract: Hex;
}

/** What is known of each kind, besides its typed data. */
interface Details {
  /** Calls from a Safe, through its module. */
  safeCalls: Place & Terms & SafeCalls;
  executor: Place & Terms & ExecutorRequest;
  treasury: Place & Terms & TreasuryRequest;
  /** A route's cancellation of one of its own approvals. */
  cancellation: Place & Terms;
  /** A dApp's own struct, which ends as `OrderedApprovals` has it. */
  ownStruct: Place & Terms;
  /** A Safe's own transaction, for a route that is one of its owners. */
  safeTransaction: Place & SafeTransaction;
  /** A signature that lets an account's tokens be taken. */
  permit: Place & Permit;
  document: { readonly name: string };
  /** An edition of a team's book. No contract takes it. */
  bookEdition: { readonly edition: Edition };
  personal: PersonalMessage;
  typedData: unknown;
  digest: unknown;
}

export type Kind = keyof Details;

export type Request<K extends Kind = Kind> = {
  [Each in K]: Details[Each] & {
    readonly kind: Each;
    readonly typedData: Each extends 'digest' ? undefined : TypedData;
  };
}[K];

function recogniseAt(place: Place, typedData: TypedData): Request | undefined {
  // First, because some permits end in a nonce and a deadline too.
  const permit = permitOf(typedData, place.contract);
  if (permit) return { kind: 'permit', typedData, ...place, ...permit };
  const terms = termsIn(typedData);
  if (!terms) {
    const transaction = safeTransactionOf(typedData);
    return transaction && { kind: 'safeTransaction', typedData, ...place, ...transaction };
  }
  const common = { typedData, ...place, ...terms };
  const calls = safeCallsOf(typedData);
  if (calls) return { kind: 'safeCalls', ...common, ...calls };
  const forExecutor = executorRequestOf(typedData);
  if (forExecutor) return { kind: 'executor', ...common, ...forExecutor };
  const forTreasury = treasuryRequestOf(typedData);
  if (forTreasury) return { kind: 'treasury', ...common, ...forTreasury };
  return { kind: isCancellation(typedData) ? 'cancellation' : 'ownStruct', ...common };
}

function recognise(typedData: TypedData): Request {
  const { chainId, verifyingContract } = typedData.domain;
  const bound =
    chainId && verifyingContract && recogniseAt({ chainId, contract: verifyingContract as Hex }, typedData);
  if (bound) return bound;
  const name = documentNameOf(typedData);
  if (name !== undefined) return { kind: 'document', typedData, name };
  const edition = editionOf(typedData);
  if (edition) return { kind: 'bookEdition', typedData, edition };
  const personal = personalMessageOf(typedData);
  return personal ? { kind: 'personal', typedData, ...personal } : { kind: 'typedData', typedData };
}

// Typed data is frozen, so its kind cannot change.
const recognised = new WeakMap<TypedData, Request>();

export function requestOf({ typedData }: Pick<Approval, 'typedData'>): Request {
  if (!typedData) return { kind: 'digest', typedData };
  const request = recognised.get(typedData) ?? recognise(typedData);
  recognised.set(typedData, request);
  return request;
}

/** The Safe whose module takes this approval, if it is for one. */
export function safeOf(approval: Approval): Hex | undefined {
  const request = requestOf(approval);
  return request.kind === 'safeCalls' ? request.safe : undefined;
}

/** The edition of a team's book that this approves, if it is of one. */
export function editionIn(approval: Pick<Approval, 'typedData'>): Edition | undefined {
  const request = requestOf(approval);
  return request.kind === 'bookEdition' ? request.edition : undefined;
}

/** Makes a function of a table that has an entry for every kind. */
export function byKind<Result, Args extends unknown[] = []>(table: {
  readonly [K in Kind]: (request: Request<K>, ...args: Args) => Result;
}) {
  return <K extends Kind>(request: Request<K>, ...args: Args): Result =>
    table[request.kind](request, ...args);
}
