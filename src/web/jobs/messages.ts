/** What the page and its worker say to each other. */
import type { ErrorCode } from '../../base/errors.js';
import type { JobName } from './all.js';

/** Only the page can reach an injected wallet, so the worker's requests go through it. */
export interface WalletRequest {
  readonly method: string;
  readonly params?: unknown;
}

export type WalletReply =
  { readonly result: unknown } | { readonly error: { code?: unknown; message?: unknown; data?: unknown } };

export interface ToWorker {
  /** A number that its reports repeat, as several jobs may run at once. */
  readonly job: number;
  readonly name: JobName;
  readonly input: unknown;
  readonly pins: Record<string, string>;
  readonly timeout: number;
}

export type FromWorker =
  | { readonly kind: 'report'; readonly job: number; readonly report: Report<unknown> }
  | { readonly kind: 'wallet'; readonly request: WalletRequest }
  | {
      readonly kind: 'pins';
      readonly name: string;
      readonly before: string | undefined;
      readonly text: string;
    };

export type Report<T> =
  | { readonly kind: 'progress'; readonly label: string; readonly fraction: number }
  | { readonly kind: 'sent'; readonly hash: string }
  | { readonly kind: 'done'; readonly output: T }
  | { readonly kind: 'failed'; readonly message: string; readonly code?: ErrorCode | undefined };
