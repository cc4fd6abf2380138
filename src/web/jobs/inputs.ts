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

/** The reader's own sources. */
export interface Sources {
  readonly endpoint?: Endpoint | undefined;
  readonly addressBook?: AddressBook | undefined;
  readonly abis?: readonly Abi[] | undefined;
  /** Route files, such as that of an executor's recovery route. */
  readonly knownRoutes?: readonly string[] | undefined;
}

/** How the reader reaches a chain. */
export type Endpoint = 'wallet' | { readonly rpc: string };

/** What the worker lends a job. */
export interface Host {
  progress(label: string): ProgressOptions;
  /** Gives the page a transaction's hash, before the job is over. */
  announce(hash: string): void;
  readonly wallet: Eip1193Provider;
  /** A worker has no `localStorage`, so the pins come with the job and each change goes back. */
  readonly pins: PinStore;
}
