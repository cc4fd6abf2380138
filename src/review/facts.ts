/** What a reader knows from their own sources. None of it ever comes from the sender's file. */
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import type { Hex } from '../curve/bytes.js';
import type { Edition } from '../requests/book.js';
import type { Simulation } from './outcome.js';
import type { Functions } from '../files/abi.js';

/** What a contract says of itself. It may lie, and may not say. */
export interface Token {
  readonly symbol: string | undefined;
  readonly decimals: number | undefined;
}

/** One nonce of one route at one contract, which only one approval can spend. */
export interface Slot {
  readonly chainId: string;
  readonly contract: Hex;
  readonly route: Hex;
  readonly nonce: bigint;
}

export interface ExecutorRoutes {
  readonly routeId: Hex;
  readonly recoveryRouteId: Hex;
}

/** A team's book, as its reader has verified it. In a conflict, it has only the entries on which all agree. */
export interface Book extends Edition {
  /** The route that approved it. */
  readonly routeId: Hex;
  /** The finished approvals with this number. More than one is a conflict. */
  readonly editions: readonly Approval[];
  /** Whether its route has been replaced, by one that has approved no edition yet. */
  readonly isFormer: boolean;
  /** Whether only an inbox's relay says that its route is in force. */
  readonly isHearsay: boolean;
  /** If so, the book that the reader had verified before. */
  readonly lastVerified?: Book | undefined;
}

/** An address is a key only with its checksum. */
export interface Facts {
  /** From the reader's RPC. It is absent if there is none. */
  readonly tokens?: ReadonlyMap<Hex, Token> | undefined;
  /** From the RPC too. */
  readonly payees?: ReadonlyMap<Hex, { readonly isToken: boolean }> | undefined;
  /** From the RPC too: by Safe, how many seconds its main route's approvals wait now. */
  readonly delays?: ReadonlyMap<Hex, number> | undefined;
  /** From the RPC too: the present routes of those addresses that are executors. */
  readonly executors?: ReadonlyMap<Hex, ExecutorRoutes> | undefined;
  /** From the RPC too: what the request's calls would do now. */
  readonly simulation?: Simulation | undefined;
  /** From the reader's address book, for the chain in question. */
  readonly names?: ReadonlyMap<Hex, string> | undefined;
  /** The team's book. Its names are among `names`. */
  readonly book?: Book | undefined;
  /** Those of `names` that are the book's. */
  readonly namedByBook?: ReadonlySet<Hex> | undefined;
  /** From the reader's ABIs. */
  readonly functions?: Functions | undefined;
  /** From the book's ABIs, by the one contract whose calls each may read. */
  readonly bookFunctions?: ReadonlyMap<Hex, Functions> | undefined;
  /** The reader's own copies of routes, by id, so that a route is shown with its signers' names. */
  readonly routes?: ReadonlyMap<Hex, Route> | undefined;
  /** Approvals that the reader holds, so that a cancellation can say what it cancels. */
  readonly approvals?: readonly (Slot & { readonly headline: string })[] | undefined;
}
