import type { Hex } from '../curve/bytes.js';
import { G } from '../curve/points.js';
import { Signature } from '../schemes/equation.js';
import { ensureRoute, type Route } from './route.js';

/**
 * Stands in for `evmSignature` in a gas estimate, before the route has signed. It is invalid, but takes
 * the registry through all the work of a valid one, which zeros do not. A call that reverts on an
 * invalid signature cannot be estimated with it.
 *
 * @example
 * await registry.contract.verify.estimateGas(route.id, digest, placeholderSignature(route));
 */
export function placeholderSignature(route: Route): Hex {
  ensureRoute(route);
  // Neither coordinate of 2·G has a zero byte, so no signature is dearer as calldata.
  const point = G.double();
  return new Signature(point, point, point).toHex('evm');
}
