/**
 *     X1 = x1·G     X2 = x2·G     U = commit(x1, x2)
 *
 * Parameters are a signature `(G, X1, X2)` that is valid for `U`: the one that nobody has signed yet.
 */
import { concatBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { readBytes, type BytesLike, type Hex } from '../curve/bytes.js';
import { Encodable, g1, g2, type Encoding } from '../curve/encoding.js';
import { keccak, randomScalars, tag } from '../curve/hash.js';
import { D, G, H, multiplySecret, type G1, type G2 } from '../curve/points.js';
import { ensure, ensureInstance } from '../base/errors.js';
import { commit, isValidFor, Signature, toPairs, type Pair } from './equation.js';

/** Public parameters, shared by every key that is to sign together. Always well formed. */
export class Params extends Encodable {
  declare private readonly brand: 'Params';
  /** The `paramsId`, which every key id and registry is bound to. */
  readonly id: Hex;
  /** @internal */ readonly start: Signature;
  /** @internal */ readonly U: G2;

  /** @internal */
  constructor(X1: G1, X2: G1, U: G2) {
    super();
    this.start = new Signature(G, X1, X2);
    this.U = U;
    ensure(!X1.is0() && !X2.is0() && !U.is0(), 'INVALID_PARAMS', 'The parameters hold a point at infinity.');
    // A test checks the standard ones, which saves a pairing at every start and in every file that holds them.
    const isStandard = X1.equals(G) && X2.equals(G) && U.equals(H.subtract(D));
    ensure(
      isStandard || isValidFor(this.start, U),
      'INVALID_PARAMS',
      'The parameters are ill formed: U does not match X1 and X2.',
    );
    this.id = keccak(tag('params'), this.toBytes('evm'));
    Object.freeze(this);
  }

  /** Decodes `X1 ‖ X2 ‖ U` strictly, and checks that they are well formed. */
  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): Params {
    const what = 'A set of parameters';
    const split = 2 * g1.size(encoding);
    const input = readBytes(bytes, what, split + g2.size(encoding));
    const X = g1.decode(input.subarray(0, split), 2, encoding, what);
    const U = g2.decode(input.subarray(split), 1, encoding, what);
    return new Params(at(X, 0), at(X, 1), at(U, 0));
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return concatBytes(g1.encode([this.start.B, this.start.C], encoding), g2.encode([this.U], encoding));
  }
}

export function paramsFromSecret(x: Pair): Params {
  return new Params(multiplySecret(G, x[0]), multiplySecret(G, x[1]), commit(x));
}

/**
 * Parameters that need no setup, since their secrets are public: `x1 = x2 = 1`. They are for approvals
 * only.
 *
 * @example
 * const { secretKey, certifiedKey } = keygen(standardParams, { controller });
 */
export const standardParams = new Params(G, G, H.subtract(D));

export function ensureParams(params: Params): void {
  ensureInstance(params, Params, 'parameters: standardParams, or from setup() or Params.fromBytes()');
}

/** Known secrets turn a signature on `(m, 1)` into one on `(2m, 2)`. Only an approval's `m` is sure to be a hash. */
export function ensureParamsFor(purpose: string, params: Params): void {
  ensureParams(params);
  ensure(
    purpose === 'approval' || params.id !== standardParams.id,
    'WRONG_PARAMS',
    `The standard parameters are for approvals only: under them, ${purpose} signatures could be forged. Use a ceremony or setup().`,
  );
}

/**
 * Makes parameters on this machine alone. Everyone must trust that it forgot the two secrets behind
 * them; a ceremony removes that need.
 *
 * @example
 * const params = setup();
 */
export function setup(): Params {
  return paramsFromSecret(at(toPairs(randomScalars(2)), 0));
}
