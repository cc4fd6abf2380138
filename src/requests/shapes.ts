/** Recognising the requests of a contract that we know. A name proves nothing: every type must match. */
import type { TypedData } from '../typed-data/typed-data.js';
import type { TypedField, Types } from '../typed-data/types.js';

/** The fields of a struct, from EIP-712's own notation: `address to,uint256 value`. */
export function struct(fields: string): TypedField[] {
  return fields
    .split(',')
    .filter(Boolean)
    .map((field) => {
      const [type = '', name = ''] = field.split(' ');
      return { name, type };
    });
}

/** What `OrderedApprovals` appends to every struct. */
export const TERMS = struct('uint256 nonce,uint256 deadline');

export const sameFields = (a: readonly TypedField[] | undefined, b: readonly TypedField[]) =>
  JSON.stringify(a) === JSON.stringify(b);

/**
 * Whether this is a request to an `OrderedApprovals` contract, with exactly these types.
 *
 * @param domain The contract's name and version, unless any will do.
 * @param types The primary type first, without its nonce and deadline.
 */
export function hasShape(
  data: TypedData,
  domain: { name: string; version: string } | undefined,
  types: Types,
): boolean {
  const { name, version, chainId, verifyingContract, salt } = data.domain;
  return (
    (!domain || (name === domain.name && version === domain.version)) &&
    chainId !== undefined &&
    verifyingContract !== undefined &&
    salt === undefined &&
    data.primaryType === Object.keys(types)[0] &&
    Object.entries(types).every(([type, fields], i) =>
      sameFields(data.types[type], i === 0 ? [...fields, ...TERMS] : fields),
    )
  );
}
