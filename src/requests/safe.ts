/** The SDK's half of `OrderedSafeModule`: a list of calls from a Safe, with a memo. */
import { getCreate2Address } from 'ethers/address';
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { snapshot } from '../base/arrays.js';
import { ensure, ensureCount } from '../base/errors.js';
import { sharedAddresses } from '../base/shared.js';
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import { readBytes, toHex, word, type Hex } from '../curve/bytes.js';
import { keccak } from '../curve/hash.js';
import type { TypedData, TypedDataInput } from '../typed-data/typed-data.js';
import { requestContractApproval, type ContractRequest } from './contract.js';
import { hasShape, struct, TERMS } from './shapes.js';

/** As many transfers as fit in one transaction, even when every payee is new. */
export const MAX_CALLS = 250;
export const MAX_MEMO_LENGTH = 1000;

const DOMAIN = { name: 'OrderedSafeModule', version: '1' };
const TYPES = {
  SafeCalls: struct('address safe,Call[] calls,string memo'),
  Call: struct('address to,uint256 value,bytes data'),
};
const TRANSFER = '0xa9059cbb';

/** One call from a Safe. */
export interface SafeCall {
  readonly to: string;
  /** In wei. */
  readonly value: bigint;
  readonly data: string;
}

/** The second has a wait, a veto, a pause, epochs and a list of payees. Both take the same signed type. */
export type ModuleVersion = 1 | 2;
const VERSIONS = [2, 1] as const;

export const implementationOf = (version: ModuleVersion) =>
  sharedAddresses[version === 1 ? 'safeModule' : 'safeModule2'];

/** The address of a Safe's module, on every chain: that of an ERC-1167 clone whose code ends in the Safe's address. */
export function moduleAddressOf(safe: string, version: ModuleVersion = 2): Hex {
  const code = keccak(
    '0x6100413d81600a3d39f3363d3d373d3d3d363d73',
    implementationOf(version),
    '0x5af43d82803e903d91602b57fd5bf3',
    readAddress(safe, "The Safe's address"),
  );
  return getCreate2Address(implementationOf(version), word(0), code) as Hex;
}

/** Which of the Safe's two modules is at this address, if either is. */
export const moduleVersionAt = (safe: Hex, address: string | undefined) =>
  VERSIONS.find((version) => moduleAddressOf(safe, version) === address);

/** @param token The zero address for the native coin. */
export function transferCall(token: Hex, to: Hex, amount: bigint): SafeCall {
  if (token === ZERO_ADDRESS) return { to, value: amount, data: '0x' };
  return {
    to: token,
    value: 0n,
    data: `${TRANSFER}${toHex(word(BigInt(to))).slice(2)}${toHex(word(amount)).slice(2)}`,
  };
}

/** The token is the zero address for the native coin. */
export interface Transfer {
  readonly token: Hex;
  readonly to: Hex;
  readonly amount: bigint;
}

/** The reverse of `transferCall`, for a call that is exactly one. */
export function transferIn({ to, value, data }: SafeCall): Transfer | undefined {
  if (data === '0x') return { token: ZERO_ADDRESS, to: to as Hex, amount: value };
  const [, payee, amount] = new RegExp(`^${TRANSFER}0{24}(.{40})(.{64})$`).exec(data) ?? [];
  if (value !== 0n || !amount) return undefined;
  return { token: to as Hex, to: readAddress(`0x${payee}`, 'A payee'), amount: BigInt(`0x${amount}`) };
}

function readCall(call: SafeCall, index: number, safe: Hex, module: Hex): SafeCall {
  const what = `Call ${index + 1}`;
  const to = readAddress(call?.to, `${what}'s target`);
  ensure(to !== ZERO_ADDRESS, 'INVALID_ARGUMENT', `${what} is to the zero address.`);
  ensure(
    to !== safe && to !== module,
    'INVALID_ARGUMENT',
    `${what} is to the Safe or its module. Only the Safe's owners may make such a call.`,
  );
  return { to, value: call.value, data: toHex(readBytes(call.data, `${what}'s data`)) };
}

export interface SafeRequest extends Pick<ContractRequest, 'deadline' | 'nonce'> {
  readonly safe: string;
  readonly moduleVersion?: ModuleVersion;
  readonly chainId: bigint;
  readonly calls: readonly SafeCall[];
  readonly memo: string;
}

export function requestSafeCalls(
  route: Route,
  { chainId, memo, deadline, nonce, ...request }: SafeRequest,
): Approval {
  const safe = readAddress(request.safe, "The Safe's address");
  const module = moduleAddressOf(safe, request.moduleVersion);
  const calls = snapshot(request.calls, 'calls');
  ensureCount(calls.length, MAX_CALLS, 'An approval', 'calls');
  ensure(
    typeof memo !== 'string' || memo.length <= MAX_MEMO_LENGTH,
    'LIMIT_EXCEEDED',
    `A memo has at most ${MAX_MEMO_LENGTH} characters.`,
  );
  return requestContractApproval(route, {
    domain: { ...DOMAIN, chainId, verifyingContract: module },
    types: TYPES,
    message: { safe, calls: calls.map((call, i) => readCall(call, i, safe, module)), memo },
    deadline,
    nonce,
  });
}

/** A request as the module hashes it, with none of the SDK's own rules. It is for reading what others have queued. */
export function safeTypedData(
  chainId: bigint,
  module: Hex,
  message: Record<string, unknown>,
): TypedDataInput {
  const types = { ...TYPES, SafeCalls: [...TYPES.SafeCalls, ...TERMS] };
  return { domain: { ...DOMAIN, chainId, verifyingContract: module }, types, message };
}

export interface SafeCalls {
  readonly safe: Hex;
  readonly moduleVersion: ModuleVersion;
  readonly calls: SafeCall[];
  readonly memo: string;
}

/** The calls, if this is exactly a request to the module of the Safe that it names. */
export function safeCallsOf(data: TypedData): SafeCalls | undefined {
  if (!hasShape(data, DOMAIN, TYPES)) return undefined;
  const { safe, calls, memo } = data.message as unknown as {
    safe: Hex;
    calls: Record<keyof SafeCall, string>[];
    memo: string;
  };
  const moduleVersion = moduleVersionAt(safe, data.domain.verifyingContract);
  if (!moduleVersion) return undefined;
  return { safe, moduleVersion, memo, calls: calls.map((call) => ({ ...call, value: BigInt(call.value) })) };
}
