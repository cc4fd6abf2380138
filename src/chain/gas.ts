import { ensureRoute, type Route } from '../approval/route.js';
import { ensure } from '../base/errors.js';

// What the registry spends on reading a route's members, with room to spare: see docs/performance.md.
const MEMBER_CHECK_GAS = 3_500n;
const RECHECK_GAS = 12_000n;

export function revocationMargin(signers: number): bigint {
  return RECHECK_GAS + MEMBER_CHECK_GAS * BigInt(signers);
}

/**
 * A gas limit for a transaction that verifies an approval. Anyone can revoke a junk key between your
 * estimate and your transaction, which makes the registry check each member; this allows for that.
 *
 * @example
 * const gasLimit = gasLimitFor(route, await treasury.pay.estimateGas(...args));
 */
export function gasLimitFor(route: Route, estimate: bigint): bigint {
  ensureRoute(route);
  ensure(typeof estimate === 'bigint', 'INVALID_ARGUMENT', 'A gas estimate is a bigint.');
  return estimate + revocationMargin(route.keys.length);
}
