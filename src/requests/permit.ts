/** Signatures by which an account lets its tokens be taken: ERC-2612, DAI's permit, ERC-3009 and Permit2. */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { accountOf, appStructOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { sameFields, struct } from './shapes.js';

export const PERMIT2 = '0x000000000022D473030F116dDEE9F6B43aC78BA3';

const ENDLESS = 2n ** 256n - 1n;
const ERC2612 = 'address owner,address spender,uint256 value,uint256 nonce,uint256 deadline';
const DAI = 'address holder,address spender,uint256 nonce,uint256 expiry,bool allowed';
const ERC3009 = 'address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce';
const DETAILS = struct('address token,uint160 amount,uint48 expiration,uint48 nonce');
const PERMISSIONS = struct('address token,uint256 amount');

export interface Permit {
  /** The first two set an allowance. The others are good for one transfer, and only the last fixes its payee. */
  readonly form: 'allowance' | 'permit2Allowance' | 'permit2Transfer' | 'transfer';
  /** Permit2 does not name one: it is whoever signs. */
  readonly owner: Hex | undefined;
  /** The spender, or the payee. */
  readonly taker: Hex;
  readonly grants: readonly { token: Hex; amount: bigint; expiry?: bigint }[];
  /** Of the signature, and not of an allowance that it has set. */
  readonly deadline: bigint;
  /** Whether an app's own terms follow, which Permit2 does not enforce. */
  readonly hasWitness?: boolean;
}

type Grant = Record<'token' | 'amount' | 'expiration', Hex>;
type Fields = Record<'owner' | 'holder' | 'from' | 'to' | 'spender', Hex> &
  Record<'value' | 'deadline' | 'expiry' | 'validBefore' | 'sigDeadline', string> &
  Record<'details' | 'permitted', Grant | Grant[]> & { allowed: boolean };

function tokenPermitOf(data: TypedData, token: Hex): Permit | undefined {
  const { type, message } = appStructOf(data);
  const has = (fields: string) => sameFields(data.types[type], struct(fields));
  const m = message as unknown as Fields;
  const permit = (form: Permit['form'], owner: Hex, taker: Hex, amount: bigint, deadline: bigint) => ({
    form,
    owner,
    taker,
    grants: [{ token, amount }],
    deadline,
  });
  if (type === 'Permit' && has(ERC2612))
    return permit('allowance', m.owner, m.spender, BigInt(m.value), BigInt(m.deadline));
  // To DAI, an expiry of zero is none.
  if (type === 'Permit' && has(DAI))
    return permit('allowance', m.holder, m.spender, m.allowed ? ENDLESS : 0n, BigInt(m.expiry) || ENDLESS);
  if (/^(Transfer|Receive)WithAuthorization$/.test(type) && has(ERC3009))
    return permit('transfer', m.from, m.to, BigInt(m.value), BigInt(m.validBefore));
  return undefined;
}

function permit2Of(data: TypedData): Permit | undefined {
  const { type, message } = appStructOf(data);
  const { [type]: fields, PermitDetails, TokenPermissions } = data.types;
  const m = message as unknown as Fields;
  const array = type.startsWith('PermitBatch') ? '[]' : '';
  const parties = { owner: accountOf(data)?.verifyingContract as Hex | undefined, taker: m.spender };
  const grantOf = ({ token, amount }: Grant) => ({ token, amount: BigInt(amount) });

  if (
    /^Permit(Single|Batch)$/.test(type) &&
    sameFields(fields, struct(`PermitDetails${array} details,address spender,uint256 sigDeadline`)) &&
    sameFields(PermitDetails, DETAILS)
  ) {
    const grants = [m.details].flat().map((each) => ({ ...grantOf(each), expiry: BigInt(each.expiration) }));
    return { form: 'permit2Allowance', ...parties, grants, deadline: BigInt(m.sigDeadline) };
  }
  const hasWitness = type.includes('Witness');
  if (
    /^Permit(Batch)?(Witness)?TransferFrom$/.test(type) &&
    sameFields(
      hasWitness ? fields?.slice(0, 4) : fields,
      struct(`TokenPermissions${array} permitted,address spender,uint256 nonce,uint256 deadline`),
    ) &&
    sameFields(TokenPermissions, PERMISSIONS)
  ) {
    const grants = [m.permitted].flat().map(grantOf);
    return { form: 'permit2Transfer', ...parties, grants, deadline: BigInt(m.deadline), hasWitness };
  }
  return undefined;
}

/** @param contract The domain's, which is the token or Permit2. */
export function permitOf(data: TypedData, contract: Hex): Permit | undefined {
  const permit = contract === PERMIT2 ? permit2Of(data) : tokenPermitOf(data, contract);
  // As a token, the zero address would pass for the native coin.
  return permit?.grants.some(({ token }) => token === ZERO_ADDRESS) ? undefined : permit;
}
