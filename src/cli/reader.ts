/** The reader's own sources, by which a request is put into words: an endpoint, an address book and ABIs. */
import type { FunctionFragment, Provider } from 'ethers';
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { decodeAbi } from '../files/abi.js';
import { decodeAddressBook, type AddressBook } from '../files/address-book.js';
import { requestOf } from '../requests/kinds.js';
import { isCancellation } from '../review/cancelled.js';
import type { Facts } from '../review/facts.js';
import { cancelledIn, factsAtHand, hasPartiesToLookUp } from '../review/sources.js';
import type { ApprovalState } from '../review/state.js';
import { chainIdsOf } from '../review/chains.js';
import type { Args, Options } from './command.js';
import { load, readWith } from './input.js';
import { RPC } from './options.js';
import { print } from './terminal.js';

export const ADDRESS_BOOK: Options = {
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

// An endpoint that only the environment names is a convenience, and must not hold an offline signer up.
const UNASKED_TIMEOUT_MS = 5000;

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

/** All that the reader brings, other than an endpoint. */
async function sourcesOf(args: Args, signed: Approval | Batch) {
  return {
    addressBook: loadAddressBook(args),
    abis: [loadAbis(args)],
    routes: args.all('known-route').map((path) => load('route', path)),
    cancels: await cancelledBy(args, signed),
  };
}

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

/**
 * Asks the chain if there is an endpoint, and anything to ask it. The chain client loads only then.
 *
 * @param mayFail Whether to go on if even an endpoint that was asked for fails.
 */
export async function lookUp(args: Args, signed: Approval | Batch, mayFail = false): Promise<Findings> {
  const sources = await sourcesOf(args, signed);
  const offline = { facts: factsAtHand(signed, sources) };
  const isAsked = args.flag('rpc') || args.flag('chain-id');
  const isUseful = hasContract(signed) || [signed, ...sources.cancels].some(hasPartiesToLookUp);
  if (!isUseful || !(isAsked || process.env.OMS_RPC_URL)) return offline;

  const { chainOptions, openChain } = await import('./network.js');
  const { stateForSigner, gatherFacts } = {
    ...(await import('../chain/lifecycle/state.js')),
    ...(await import('../chain/lifecycle/describe.js')),
  };
  const options = isAsked || args.flag('timeout') ? chainOptions(args) : { timeout: UNASKED_TIMEOUT_MS };
  try {
    const provider = await openChain(args, chainIdsOf(signed), options);
    return {
      facts: await gatherFacts(signed, { ...options, provider, ...sources }),
      state: hasContract(signed) ? await stateForSigner(provider, signed, options) : undefined,
    };
  } catch (error) {
    if ((isAsked && !mayFail) || !(error instanceof OrderedMultisigError)) throw error;
    print(process.stderr, [
      `Warning: ${isAsked ? 'The endpoint' : 'OMS_RPC_URL'} was not used. ${error.message}`,
    ]);
    return offline;
  }
}
