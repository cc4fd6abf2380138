/** The SDK's half of `OrderedApprovals`: the same struct, with the same two fields appended. */
import { randomBytes } from '@noble/curves/utils.js';
import { toHex, type Hex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import { ensureApproval, evmSignature, requestApproval, type Approval } from '../approval/approval.js';
import { ensureBatch, type Batch } from '../approval/batch.js';
import type { Route } from '../approval/route.js';
import {
  readDomain,
  type DomainInput,
  type TypedData,
  type TypedDataInput,
} from '../typed-data/typed-data.js';
import { readObject, readTypes, refuse, type Types } from '../typed-data/types.js';
import { hasShape, sameFields, TERMS } from './shapes.js';

const CANCELLATION = { Cancellation: [] };

/** Your contract's own struct, **without** `nonce` and `deadline`, and then those two. */
export interface ContractRequest extends TypedDataInput {
  /** The last moment at which the approval works: a `Date`, or Unix time in seconds. */
  readonly deadline: Date | bigint | number | string;
  /** Random unless given. A random nonce pays for a new storage slot; 256 consecutive ones share one. */
  readonly nonce?: bigint | number | string;
}

export interface Terms {
  readonly nonce: bigint;
  readonly deadline: bigint;
}

/**
 * The domain of a contract or an account, which has the four usual fields. ERC-5267 gives zero for a salt
 * that is not there, and viem's `getEip712Domain` passes that on. Hashed, it would be another domain.
 */
export function readBoundDomain(input: DomainInput, what: string, declared?: unknown): TypedData['domain'] {
  const { salt, ...domain } = readDomain(input, declared);
  for (const field of ['name', 'version', 'chainId', 'verifyingContract'] as const) {
    if (domain[field] === undefined) refuse(`domain.${field}`, `is missing, and ${what} binds it`);
  }
  return salt === undefined || BigInt(salt) === 0n ? domain : { ...domain, salt };
}

function toSeconds(deadline: ContractRequest['deadline']): bigint | number | string {
  // In seconds, this is past the year 5000. It is how Date.now() would make an approval that never expires.
  ensure(
    deadline instanceof Date || typeof deadline === 'bigint' || !(Number(deadline) >= 1e11),
    'INVALID_ARGUMENT',
    'The deadline looks like milliseconds. Pass seconds or a Date, or a bigint if you mean it.',
  );
  return deadline instanceof Date ? Math.floor(deadline.getTime() / 1000) : deadline;
}

/**
 * Starts an approval for a contract that inherits `OrderedApprovals`.
 *
 * @example
 * const approval = requestContractApproval(route, {
 *   domain: { name: 'Warehouse', version: '1', chainId, verifyingContract },
 *   types: { Ship: [{ name: 'order', type: 'uint256' }] },
 *   message: { order: 42 },
 *   deadline: new Date(Date.now() + 86_400_000),
 * });
 */
export function requestContractApproval(route: Route, request: ContractRequest): Approval {
  readObject(request, 'the top level');
  const { deadline, nonce = toHex(randomBytes(16)), ...data } = request;
  const { EIP712Domain, ...structs } = readObject(data.types, 'types') as Types;
  const domain = readBoundDomain(data.domain, 'OrderedApprovals', EIP712Domain);
  const { types, primaryType } = readTypes(structs, data.primaryType);
  const message = readObject(data.message, 'message');
  for (const { name } of TERMS) {
    if (name in message) refuse(`message.${name}`, 'belongs beside the message, not in it');
  }
  return requestApproval(route, {
    ...data,
    domain,
    types: { ...structs, [primaryType]: [...(types[primaryType] ?? []), ...TERMS] },
    message: { ...message, nonce, deadline: toSeconds(deadline) },
  });
}

export function termsIn({ types, primaryType, message }: TypedData): Terms | undefined {
  if (!sameFields(types[primaryType]?.slice(-2), TERMS)) return undefined;
  return { nonce: BigInt(message.nonce as string), deadline: BigInt(message.deadline as string) };
}

/** @internal */
export function termsOf({ typedData }: Approval): Terms {
  const terms = typedData && termsIn(typedData);
  ensure(
    terms,
    'INVALID_ARGUMENT',
    'The approval is not for OrderedApprovals: its type must end in uint256 nonce, uint256 deadline.',
  );
  return terms;
}

/**
 * Starts the approval by which a route cancels one of its own, with `cancelByApproval`. It has the same
 * nonce, so whichever of the two is mined first is the only one that works.
 *
 * @example
 * await treasury.cancelByApproval(route.id, contractApproval(signedCancellation));
 */
export function requestCancellation(approval: Approval): Approval {
  ensureApproval(approval);
  const terms = termsOf(approval);
  const domain = approval.typedData?.domain ?? {};
  return requestContractApproval(approval.route, {
    domain,
    types: CANCELLATION,
    message: {},
    ...terms,
  });
}

export const isCancellation = (data: TypedData) => hasShape(data, undefined, CANCELLATION);

/**
 * The `approval` argument of your contract's function, from a finished approval.
 *
 * @example
 * await warehouse.ship(42, contractApproval(approval));
 */
export function contractApproval(approval: Approval): Terms & { readonly signature: Hex } {
  ensureApproval(approval);
  return { ...termsOf(approval), signature: evmSignature(approval) };
}

/**
 * The `batch` argument of a function that calls `_useApprovals`. A large batch may not fit in a
 * transaction: see `batchGasWarning`.
 *
 * @example
 * await treasury.payBatch(payments, contractBatch(foldApprovals(route, approvals)));
 */
export function contractBatch(batch: Batch): { terms: Terms[]; folded: Hex } {
  ensureBatch(batch);
  return { terms: batch.requests.map(termsOf), folded: batch.folded.toHex('evm') };
}
