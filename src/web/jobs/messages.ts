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
