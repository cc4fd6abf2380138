import { ensureRoute, type Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { withMargin } from '../../base/gas-cap.js';

// At worst each member is in its own word of the revocation bitmap: one cold slot, and under 500 gas more.
// The slot is dearest on Polygon PoS, at 5,460.
const MEMBER_CHECK_GAS = 7_000n;
// The dearest case is `refreshRoute` under Amsterdam's rules, where writing its slot costs 10,000.
const RECHECK_GAS = 20_000n;

/**
 * What a stranger's revocation can add to a call that reads a route, with room to spare. `signers` counts
 * all the route's keys, whether they sign or not.
 */
export function revocationMargin(signers: number): bigint {
  return RECHECK_GAS + MEMBER_CHECK_GAS * BigInt(signers);
}

/**
 * A gas limit for a transaction that verifies an approval. Anyone can revoke a junk key between your
 * estimate and your transaction, which makes the registry check the route's keys; this allows for that, as
 * far as the cap of 16,777,216 leaves room.
 *
 * @example
 * const gasLimit = gasLimitFor(route, await treasury.pay.estimateGas(...args));
 */
export function gasLimitFor(route: Route, estimate: bigint): bigint {
  ensureRoute(route);
  ensure(typeof estimate === 'bigint', 'INVALID_ARGUMENT', 'A gas estimate is a bigint.');
  return withMargin(estimate, revocationMargin(route.keys.length));
}
