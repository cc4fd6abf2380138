/** What the page and its worker say to each other. */
import type { Eip1193Provider } from 'ethers';
import type { ErrorCode } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import type { PinStore } from '../inbox/client/pins.js';
import type { JobName } from './jobs.js';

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

/** Only the page can reach an injected wallet, so the worker's requests go through it. */
export interface WalletRequest {
  readonly method: string;
  readonly params?: unknown;
}

export type WalletReply =
  { readonly result: unknown } | { readonly error: { code?: unknown; message?: unknown; data?: unknown } };

export interface ToWorker {
  readonly name: JobName;
  readonly input: unknown;
  readonly pins: Record<string, string>;
}

export type FromWorker =
  | { readonly kind: 'progress'; readonly label: string; readonly fraction: number }
  | { readonly kind: 'sent'; readonly hash: string }
  | { readonly kind: 'wallet'; readonly request: WalletRequest }
  | {
      readonly kind: 'pins';
      readonly name: string;
      readonly before: string | undefined;
      readonly text: string;
    }
  | { readonly kind: 'done'; readonly output: unknown }
  | { readonly kind: 'failed'; readonly message: string; readonly code?: ErrorCode | undefined };
