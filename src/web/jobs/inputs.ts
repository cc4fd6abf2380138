/** What jobs are given. */
import type { Eip1193Provider } from 'ethers';
import type { ProgressOptions } from '../../base/progress.js';
import type { Abi } from '../../files/abi.js';
import type { AddressBook } from '../../files/address-book.js';
import type { PinStore } from '../../inbox/client/pins.js';

/** A file's bytes, read once, so that what is signed is what was reviewed. */
export interface Picked {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Files {
  readonly approval: Picked;
  readonly route: Picked | undefined;
  /** For a cancellation: approvals that it may cancel. */
  readonly cancels?: readonly Picked[] | undefined;
}

/** An approval: in the inbox by its id, or in a file. */
export type Subject = { readonly id: string } | Files;

/** All that a reader brings. Nothing in an approval can set any of it. */
export interface Sources {
  readonly link?: string | undefined;
  /** Whether the page is from another host than the link's inbox, whose relay is then only hearsay. */
  readonly isOwnCopy?: boolean | undefined;
  /** For a team whose links name no account: the address that this member has chosen. */
  readonly address?: string | undefined;
  readonly endpoint?: Endpoint | undefined;
  readonly addressBook?: AddressBook | undefined;
  readonly abis?: readonly Abi[] | undefined;
  /** Route files, such as that of an executor's recovery route. */
  readonly knownRoutes?: readonly string[] | undefined;
}

export interface Reader {
  readonly sources: Sources;
}

/** How the reader reaches a chain. */
export type Endpoint = 'wallet' | { readonly rpc: string };

/** What the worker lends a job. */
export interface Host {
  /** Says what the job is doing, and gives a way to say how far it is. */
  progress(label: string): ProgressOptions;
  /** Gives the page a transaction's hash, before the job is over. */
  announce(hash: string): void;
  readonly wallet: Eip1193Provider;
  /** A worker has no `localStorage`, so the pins come with the job and each change goes back. */
  readonly pins: PinStore;
  /** How long to wait for an inbox, in milliseconds. */
  readonly timeout: number;
}
