/** What a call does, before it is put into words. Addresses carry their checksum. */
import type { Hex } from '../curve/bytes.js';

/** A token is the zero address for the native coin. */
export interface Payment {
  readonly kind: 'pay';
  readonly token: Hex;
  readonly to: Hex;
  readonly amount: bigint;
  /** Whether the payer takes it from itself, with `transferFrom`. */
  readonly isPulled?: boolean;
}

export interface Allowance {
  readonly kind: 'allow' | 'allowMore' | 'allowByPermit2' | 'allowOnce';
  readonly token: Hex;
  readonly spender: Hex;
  readonly amount: bigint;
  /** Only Permit2 has one. */
  readonly expiry?: bigint;
}

/** A change to who controls a Safe, its module or a Treasury. */
export type RuleChange =
  | { kind: 'addOwner' | 'removeOwner'; owner: Hex; threshold: bigint }
  | { kind: 'swapOwner'; owner: Hex; newOwner: Hex }
  | { kind: 'changeThreshold'; threshold: bigint }
  | { kind: 'enableModule' | 'disableModule'; module: Hex; isOurs: boolean }
  | { kind: 'setHook'; hook: 'guard' | 'module guard' | 'fallback handler'; address: Hex }
  | { kind: 'createModule'; safe: Hex }
  | { kind: 'setRoute' | 'replaceRoute' | 'recoverRoute' | 'replaceRecoveryRoute'; route: Hex }
  | { kind: 'setLimit'; route: Hex; token: Hex; amount: bigint; period: bigint }
  | { kind: 'removeLimit'; route: Hex; token: Hex }
  | { kind: 'moveLimit'; route: Hex; token: Hex; newRoute: Hex }
  | { kind: 'setSubmitter'; submitter: Hex; isAllowed: boolean }
  | { kind: 'setOpen'; isOpen: boolean };

/** A call to the shared registry. Keys and routes are given by their ids. */
export type RegistryCall =
  | { kind: 'registerKey'; key: Hex; controller: Hex }
  | { kind: 'revokeKey'; key: Hex }
  | { kind: 'publishRoute'; steps: readonly { quorum: bigint; keys: readonly Hex[] }[] }
  | { kind: 'refreshRoute'; route: Hex };

export type Action = Readonly<
  | Payment
  | Allowance
  | RuleChange
  | RegistryCall
  | { kind: 'move'; token: Hex; from: Hex; to: Hex; amount: bigint }
  | { kind: 'allowAll'; token: Hex; spender: Hex; isAllowed: boolean }
  | { kind: 'cancel'; contract: Hex; route: Hex; nonce: bigint }
  | { kind: 'unreadable'; to: Hex; value: bigint; data: string }
  | { kind: 'delegatecall'; to: Hex }
  | { kind: 'forbidden'; to: Hex }
>;
