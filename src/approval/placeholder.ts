import type { Hex } from '../curve/bytes.js';
import { G } from '../curve/points.js';
import { Signature } from '../schemes/equation.js';
import { ensureRoute, type Route } from './route.js';
import { bitOf, type SignerSet } from './signer-set.js';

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
  return new Signature(point, point, point, route.isPlain ? undefined : dearestSet(route)).toHex('evm');
}

/**
 * The registry reads as many keys whoever signs, but scans further for later ones, and calldata is dearer
 * the more bytes of the word are set. So the signers are spread evenly, back from each step's end.
 */
function dearestSet({ steps }: Route): SignerSet {
  let [set, end] = [0n, 0];
  for (const { quorum, keys } of steps) {
    end += keys.length;
    for (let i = 0; i < quorum; i++) set |= bitOf(end - 1 - Math.floor((i * keys.length) / quorum));
  }
  return set;
}
