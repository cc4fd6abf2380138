/** What a call does, before it is put into words. Addresses carry their checksum. */
import type { Hex } from '../curve/bytes.js';
import type { ModuleVersion } from '../requests/safe.js';
import type { Argument } from './calls/arguments.js';
import type { Facts } from './facts.js';
import type { Warning } from './warning.js';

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

/** NFTs, by their numbers. Only an ERC-1155 has a `count`. */
export interface ItemTransfer {
  readonly kind: 'sendItems';
  readonly token: Hex;
  readonly from: Hex;
  readonly to: Hex;
  readonly items: readonly { readonly id: bigint; readonly count?: bigint | undefined }[];
  /** It is handed to the receiver. */
  readonly data: Hex;
  /** Whether the holder sends its own, and by a call of its own. */
  readonly isOwn: boolean;
}

/** A contract that makes calls in its own name. */
export interface Relay {
  readonly name: 'timelock' | 'access manager' | 'proxy admin';
  readonly address: Hex;
}

/** The calls that a call carries. None of them is the holder's payment. */
export interface Inner {
  readonly relay: Relay | undefined;
  readonly actions: readonly Action[];
}

/** One of OpenZeppelin's functions. There are dozens, so each keeps its words beside its signature, in `calls/`. */
export interface Administration {
  readonly kind: 'administer' | 'upgrade' | 'relay';
  /** The function's name and arguments, for `administer`. */
  readonly name?: string;
  readonly args?: readonly unknown[];
  readonly contract: Hex;
  /** Who gets a power, or the new code. */
  readonly receiver?: Hex | undefined;
  readonly value?: bigint;
  readonly inner?: Inner | undefined;
  readonly words: (facts?: Facts) => { readonly sentence: string; readonly warnings: readonly Warning[] };
}

export interface Unreadable {
  readonly kind: 'unreadable';
  readonly to: Hex;
  readonly value: bigint;
  readonly data: string;
  /** Whether the reader's ABIs may read it: we know neither its contract nor its selector. */
  readonly isForAbis?: boolean;
  /** The functions that those ABIs take it for, if they disagree. */
  readonly rivals?: readonly string[] | undefined;
}

/** A call as the reader's own ABI has it. */
export interface NamedCall extends Pick<Unreadable, 'to' | 'value' | 'rivals'> {
  readonly kind: 'named';
  readonly name: string;
  readonly args: readonly Argument[];
}

export type Action = Readonly<
  | Payment
  | Allowance
  | RuleChange
  | ModuleChange
  | RegistryCall
  | ItemTransfer
  | Administration
  | NamedCall
  | Unreadable
  | { kind: 'move'; token: Hex; from: Hex; to: Hex; amount: bigint; isInner?: boolean }
  | { kind: 'allowAll'; token: Hex; spender: Hex; isAllowed: boolean }
  | { kind: 'cancel'; contract: Hex; route: Hex; nonce: bigint }
  | { kind: 'unopened'; count: number }
  | { kind: 'delegatecall'; to: Hex }
  | { kind: 'forbidden'; to: Hex }
>;
