/** What ERC-1271 accounts with ERC-7739, and ERC-7913 verifiers, expect of a route. */
import { isBytes } from '@noble/curves/utils.js';
import { TypedDataEncoder } from 'ethers/hash';
import { concat, toBeHex, toUtf8Bytes } from 'ethers/utils';
import { readAddress } from '../curve/address.js';
import { readBytes, type BytesLike, type Hex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import { ensureApproval, evmSignature, requestApproval, type Approval } from '../approval/approval.js';
import { readBoundDomain } from './contract.js';
import { ensureRoute, type Route } from '../approval/route.js';
import {
  DOMAIN_FIELDS,
  encoderFor,
  readTypedData,
  type DomainInput,
  type TypedData,
  type TypedDataInput,
} from '../typed-data/typed-data.js';
import {
  appStructOf,
  contentsOf,
  describeContents,
  ensureContentsName,
  NESTED,
} from '../typed-data/nested.js';
import { PERSONAL, prefixFor, withoutPrefix } from '../typed-data/personal.js';
import { refuse } from '../typed-data/types.js';
import { sameFields, struct } from './shapes.js';

const PERSONAL_FIELDS = struct('bytes prefixed');

/** An account's EIP-712 domain. The name and version default to those of `OrderedAccount`. */
export interface AccountDomain extends DomainInput {
  readonly chainId: bigint | number | string;
  readonly verifyingContract: string;
}

function personalSign(domain: DomainInput, message: string | Uint8Array): TypedDataInput {
  ensure(
    typeof message !== 'string' || message.isWellFormed(),
    'INVALID_MESSAGE',
    'The message is not well-formed text.',
  );
  const bytes = typeof message === 'string' ? toUtf8Bytes(message) : message;
  const prefixed = concat([prefixFor(bytes.length), bytes]);
  return { domain, types: { [PERSONAL]: PERSONAL_FIELDS }, message: { prefixed } };
}

function typedDataSign(account: DomainInput, contents: TypedDataInput): TypedDataInput {
  const { domain, types, primaryType, message } = readTypedData(contents);
  if (NESTED in types) refuse(`types.${NESTED}`, 'is reserved by ERC-7739');
  ensureContentsName(primaryType);
  return {
    domain,
    types: { ...types, [NESTED]: [{ name: 'contents', type: primaryType }, ...DOMAIN_FIELDS] },
    message: { contents: message, salt: new Uint8Array(32), ...account },
  };
}

export interface PersonalMessage {
  /** Absent if the prefix is malformed. Nobody can sign that, but a stored file may hold it. */
  readonly bytes: Uint8Array | undefined;
  /** Absent unless the bytes are UTF-8, with no control character but tabs and line ends. */
  readonly text: string | undefined;
}

export function personalMessageOf(data: TypedData): PersonalMessage | undefined {
  const { type, message } = appStructOf(data);
  if (type !== PERSONAL || !sameFields(data.types[type], PERSONAL_FIELDS)) return undefined;
  const hex = withoutPrefix(message.prefixed);
  if (!hex) return { bytes: undefined, text: undefined };
  const bytes = readBytes(hex, 'A message');
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return { bytes, text: /\ufffd|(?![\t\n\r])\p{Cc}/u.test(text) ? undefined : text };
}

/**
 * Starts an approval by which an ERC-7739 account, such as `OrderedAccount`, signs an app's typed
 * data, or a personal message given as text or bytes.
 *
 * @example
 * const approval = requestAccountApproval(route, { chainId, verifyingContract: account }, safeTransaction);
 */
export function requestAccountApproval(
  route: Route,
  account: AccountDomain,
  contents: TypedDataInput | string | Uint8Array,
): Approval {
  const domain = readBoundDomain({ name: 'OrderedAccount', version: '1', ...account }, 'ERC-7739');
  const isPersonal = typeof contents === 'string' || isBytes(contents);
  return requestApproval(
    route,
    isPersonal ? personalSign(domain, contents) : typedDataSign(domain, contents),
  );
}

/**
 * What the account's `isValidSignature` takes, from a finished `requestAccountApproval`. For an account
 * with several signers, pass its own encoding of their signatures as `inner`.
 */
export function accountSignature(approval: Approval, inner?: BytesLike): Hex {
  ensureApproval(approval);
  const signature = readBytes(inner ?? evmSignature(approval), 'A signature');
  const { typedData } = approval;
  if (typedData?.primaryType === PERSONAL) return concat([signature]) as Hex;

  const contents = typedData && contentsOf(typedData);
  ensure(typedData && contents, 'INVALID_ARGUMENT', 'The approval was not made by requestAccountApproval().');
  const description = describeContents(typedData, contents.type);
  return concat([
    signature,
    TypedDataEncoder.hashDomain(typedData.domain),
    encoderFor(typedData.types).hashStruct(contents.type, contents.message),
    description,
    toBeHex(description.length, 2),
  ]) as Hex;
}

/** The ERC-7913 signer for a route: `verifier ‖ routeId`. Its signature is `evmSignature(approval)`. */
export function erc7913Signer(verifier: string, route: Route): Hex {
  ensureRoute(route);
  return concat([readAddress(verifier, "The verifier's address"), route.id]) as Hex;
}
