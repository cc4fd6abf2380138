/** What a call does, before it is put into words. Addresses carry their checksum. */
import type { Hex } from '../curve/bytes.js';
import type { ModuleVersion } from '../requests/safe.js';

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

/** A change to who controls a Safe or a Treasury. A module has a `version` if it is one of this Safe's own two. */
export type RuleChange =
  | { kind: 'addOwner' | 'removeOwner'; owner: Hex; threshold: bigint }
  | { kind: 'swapOwner'; owner: Hex; newOwner: Hex }
  | { kind: 'changeThreshold'; threshold: bigint }
  | { kind: 'enableModule' | 'disableModule'; module: Hex; version: ModuleVersion | undefined }
  | { kind: 'setHook'; hook: 'guard' | 'module guard' | 'fallback handler'; address: Hex }
  | { kind: 'createModule'; safe: Hex }
  | { kind: 'replaceRoute' | 'recoverRoute' | 'replaceRecoveryRoute'; route: Hex };

/** A change to the rules of one of the Safe's own modules. */
export type ModuleChange = { module: Hex; version: ModuleVersion } & ModuleRule;

export type ModuleRule =
  | { kind: 'setRoute'; route: Hex }
  | { kind: 'setLimit'; route: Hex; token: Hex; amount: bigint; period: bigint }
  | { kind: 'removeLimit'; route: Hex; token: Hex }
  | { kind: 'moveLimit'; route: Hex; token: Hex; newRoute: Hex }
  | { kind: 'setSubmitter'; submitter: Hex; isAllowed: boolean }
  | { kind: 'setOpen'; isOpen: boolean }
  | { kind: 'setDelay'; delay: bigint }
  | { kind: 'setGuardian'; guardian: Hex; isAllowed: boolean }
  | { kind: 'setPayee'; payee: Hex; isAllowed: boolean }
  | { kind: 'setOnlyPayees'; onlyPayees: boolean }
  | { kind: 'carrySpent'; from: Hex; fromVersion: ModuleVersion | undefined }
  | { kind: 'pause' }
  | { kind: 'restart' }
  | { kind: 'reset' };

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
  | ModuleChange
  | RegistryCall
  | { kind: 'move'; token: Hex; from: Hex; to: Hex; amount: bigint }
  | { kind: 'allowAll'; token: Hex; spender: Hex; isAllowed: boolean }
  | { kind: 'cancel'; contract: Hex; route: Hex; nonce: bigint }
  | { kind: 'unreadable'; to: Hex; value: bigint; data: string }
  | { kind: 'delegatecall'; to: Hex }
  | { kind: 'forbidden'; to: Hex }
>;
