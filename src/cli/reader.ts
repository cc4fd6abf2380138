/** The reader's own sources, by which a request is put into words: an endpoint, the team's book, an address book and ABIs. */
import type { FunctionFragment, Provider } from 'ethers';
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { Hex } from '../curve/bytes.js';
import { decodeAbi } from '../files/abi.js';
import { decodeAddressBook, type AddressBook } from '../files/address-book.js';
import { requestOf } from '../requests/kinds.js';
import type { TeamAccount } from '../requests/team-account.js';
import { inBookNames } from '../review/book.js';
import { isCancellation } from '../review/cancelled.js';
import type { Book, Facts } from '../review/facts.js';
import { cancelledIn, factsAtHand, hasPartiesToLookUp, requestsIn } from '../review/sources.js';
import type { ApprovalState } from '../review/state.js';
import { chainIdsOf } from '../review/chains.js';
import type { Args, Options } from './command.js';
import { load, readWith } from './input.js';
import { BOOK, ownEndpoint, RPC, unaskedOptions } from './options.js';
import { print } from './terminal.js';

export const ADDRESS_BOOK: Options = {
  ...BOOK,
  'address-book': {
    value: 'file',
    help: "Your names for addresses: Safe's CSV export. Or set OMS_ADDRESS_BOOK",
  },
};

export const ABIS: Options = {
  abi: {
    value: 'file',
    help: 'Your own ABI of a contract, or its Hardhat or Foundry artifact. May be repeated',
    repeatable: true,
  },
};

export const READER: Options = {
  ...RPC,
  ...ADDRESS_BOOK,
  ...ABIS,
  raw: { help: 'Also show every field as it is signed' },
};

export const KNOWN_ROUTES: Options = {
  'known-route': {
    value: 'file',
    help: "Your copy of a route, for its signers' names. May be repeated",
    repeatable: true,
  },
};

export const COPIES: Options = {
  cancels: { value: 'file', help: 'For a cancellation: the approval that it cancels' },
  ...KNOWN_ROUTES,
};

export function loadAddressBook(args: Args): AddressBook {
  const path = args.optional('address-book') ?? process.env.OMS_ADDRESS_BOOK;
  return path ? readWith(path, decodeAddressBook) : [];
}

/** The functions of every `--abi`. */
export const loadAbis = (args: Args): FunctionFragment[] =>
  args.all('abi').flatMap((path) => readWith(path, decodeAbi));

async function cancelledBy(args: Args, signed: Approval | Batch): Promise<Approval[]> {
  const path = args.optional('cancels');
  if (path === undefined) {
    if (signed instanceof Batch || !isCancellation(signed)) return [];
    const [{ fetchOperand }, { findCancelled }] = await Promise.all([
      import('./inbox.js'),
      import('../inbox/client/cancelled.js'),
    ]);
    const sent = await fetchOperand(args);
    return sent ? findCancelled(sent.inbox, signed) : [];
  }
  const approval = load('approval', path);
  ensure(
    cancelledIn(signed, { cancels: approval }).length > 0,
    'INVALID_ARGUMENT',
    `This does not cancel ${path}. A cancellation has the route, the contract and the nonce of what it cancels.`,
  );
  return [approval];
}

/** The book's code loads only for a reader who may have one. */
export async function bookFor(args: Args, subject: TeamAccount | undefined): Promise<Book | undefined> {
  if (!args.flag('book') && !process.env.OMS_LINK) return undefined;
  return (await import('./book.js')).loadBook(args, subject);
}

/** The book of an account that is about to act, if it is for that chain: its addresses mean nothing on another. */
export async function bookOn(args: Args, { address, chainId }: { address: Hex; chainId: bigint }) {
  const book = await bookFor(args, { chainId: `${chainId}`, address });
  return book?.account.chainId === `${chainId}` ? book : undefined;
}

/** The one account that would act on all of it, or whose book it is. */
function accountIn(signed: Approval | Batch): TeamAccount | undefined {
  const [first, ...others] = requestsIn(signed)
    .map(requestOf)
    .map((request) => {
      if (request.kind === 'bookEdition') return request.edition.account;
      if (!('contract' in request)) return undefined;
      return {
        chainId: request.chainId,
        address: request.kind === 'safeCalls' ? request.safe : request.contract,
      };
    });
  return others.every((each) => each?.address === first?.address && each?.chainId === first?.chainId)
    ? first
    : undefined;
}

/** All that the reader brings, other than an endpoint. */
async function sourcesOf(args: Args, signed: Approval | Batch, held?: readonly Approval[]) {
  return {
    book: await bookFor(args, accountIn(signed)),
    addressBook: loadAddressBook(args),
    abis: [loadAbis(args)],
    routes: args.all('known-route').map((path) => load('route', path)),
    cancels: held ? cancelledIn(signed, { cancels: held }) : await cancelledBy(args, signed),
  };
}

/** For a command that names people and asks no chain about the request. */
export const teamFacts = async (args: Args): Promise<Facts> => ({ book: await bookFor(args, undefined) });

export interface Findings {
  readonly facts: Facts;
  /** As much as its contract says. */
  readonly state?: ApprovalState | undefined;
}

const hasContract = (signed: Approval | Batch): signed is Approval =>
  !(signed instanceof Batch) && 'contract' in requestOf(signed);

export async function factsFrom(provider: Provider, args: Args, signed: Approval | Batch): Promise<Facts> {
  const [{ gatherFacts }, { chainOptions }] = await Promise.all([
    import('../chain/lifecycle/describe.js'),
    import('./network.js'),
  ]);
  return gatherFacts(signed, { ...chainOptions(args), provider, ...(await sourcesOf(args, signed)) });
}

/** A state as this reader may take it. The inbox's word that a route is in force does not make it trusted. */
export const asFound = (
  args: Args,
  state: ApprovalState,
  signed: Approval | Batch,
  facts: Facts,
): ApprovalState => ({
  ...state,
  ...(!ownEndpoint(args) && { isRouteInForce: false }),
  reason: inBookNames(state.reason, signed, facts),
  ...(state.members && {
    members: state.members.map((each) => ({ ...each, reason: inBookNames(each.reason, signed, facts) })),
  }),
});

/**
 * Asks the chain if there is an endpoint or a relay, and anything to ask it. The chain client loads only then.
 *
 * @param options.mayFail Whether to go on if even an endpoint that was asked for fails.
 * @param options.held Among which to look for what a cancellation cancels, if the caller has them already.
 */
export async function lookUp(
  args: Args,
  signed: Approval | Batch,
  { mayFail, held }: { mayFail?: boolean; held?: readonly Approval[] } = {},
): Promise<Findings> {
  const sources = await sourcesOf(args, signed, held);
  const offline = { facts: factsAtHand(signed, sources) };
  const isAsked = args.flag('rpc') || args.flag('chain-id');
  const isUseful = hasContract(signed) || [signed, ...sources.cancels].some(hasPartiesToLookUp);
  if (!isUseful || !(isAsked || process.env.OMS_RPC_URL || process.env.OMS_LINK)) return offline;

  const { chainOptions, hasChain, openChain } = await import('./network.js');
  if (!isAsked && !(await hasChain(args))) return offline;
  const { stateForSigner, gatherFacts } = {
    ...(await import('../chain/lifecycle/state.js')),
    ...(await import('../chain/lifecycle/describe.js')),
  };
  const options = unaskedOptions(args, chainOptions(args));
  try {
    const provider = await openChain(args, chainIdsOf(signed), options);
    const facts = await gatherFacts(signed, { ...options, provider, ...sources });
    const state = hasContract(signed) ? await stateForSigner(provider, signed, options) : undefined;
    return { facts, state: state && asFound(args, state, signed, facts) };
  } catch (error) {
    if ((isAsked && !mayFail) || !(error instanceof OrderedMultisigError)) throw error;
    const own = isAsked ? 'The endpoint' : 'OMS_RPC_URL';
    print(process.stderr, [
      `Warning: ${isAsked || ownEndpoint(args) ? own : "The inbox's relay"} was not used. ${error.message}`,
    ]);
    return offline;
  }
}
