/** The SDK's half of `OrderedSafeModule`: a list of calls from a Safe, with a memo. */
import { getCreate2Address } from 'ethers/address';
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { sharedAddresses } from '../base/shared.js';
import { readAddress } from '../curve/address.js';
import { word, type Hex } from '../curve/bytes.js';
import { keccak } from '../curve/hash.js';
import type { TypedData, TypedDataInput } from '../typed-data/typed-data.js';
import { CALL, callsIn, readCalls, type SafeCall, type Calls } from './calls.js';
import { requestContractApproval, type ContractRequest } from './contract.js';
import { hasShape, struct, TERMS } from './shapes.js';

const DOMAIN = { name: 'OrderedSafeModule', version: '1' };
const TYPES = {
  SafeCalls: struct('address safe,Call[] calls,string memo'),
  Call: CALL,
};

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
  const calls = readCalls(
    request.calls,
    memo,
    [safe, module],
    "the Safe or the contract that holds its rules. Only the Safe's owners may make such a call",
  );
  return requestContractApproval(route, {
    domain: { ...DOMAIN, chainId, verifyingContract: module },
    types: TYPES,
    message: { safe, calls, memo },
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

export interface SafeCalls extends Calls {
  readonly safe: Hex;
  readonly moduleVersion: ModuleVersion;
}

/** The calls, if this is exactly a request to the module of the Safe that it names. */
export function safeCallsOf(data: TypedData): SafeCalls | undefined {
  if (!hasShape(data, DOMAIN, TYPES)) return undefined;
  const safe = data.message.safe as Hex;
  const moduleVersion = moduleVersionAt(safe, data.domain.verifyingContract);
  if (!moduleVersion) return undefined;
  return { safe, moduleVersion, ...callsIn(data) };
}
