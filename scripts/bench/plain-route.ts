/** The baseline for loading a route: the same checks and sums, each by noble's most direct call. */
import { mulAddUnsafe } from '@noble/curves/abstract/curve.js';
import { chunks, readBytes, word, type Hex } from '../../src/curve/bytes.js';
import { g2 } from '../../src/curve/encoding.js';
import { hashToScalar, keccak, tag } from '../../src/curve/hash.js';
import { D, G2, H } from '../../src/curve/points.js';
import { decodeProof, Fr } from '../../src/curve/scalars.js';
import { Params } from '../../src/index.js';

interface PlainRoute {
  params: Hex;
  keys: { keyId: Hex; controller: Hex; publicKey: Hex; proof: Hex }[];
}

/** Whether every certificate in a plain route's file holds, and its keys do not cancel. */
export function openPlainly(text: string): boolean {
  const route = JSON.parse(text) as PlainRoute;
  const params = Params.fromBytes(route.params);
  let [K1, K2] = [G2.ZERO, G2.ZERO];
  const certified = route.keys.every(({ keyId, controller, publicKey, proof }, i) => {
    const V = chunks(readBytes(publicKey, 'A key'), 96).map((bytes) => G2.fromBytes(bytes));
    const id = keccak(tag('key/approval'), params.id, word(BigInt(controller)), g2.encode(V, 'evm'));
    const [c, s1, s2] = decodeProof(proof);
    const R = H.multiply(s2)
      .subtract(D.multiply(s1))
      .subtract(mulAddUnsafe(G2, V, [c, Fr.sqr(c)]));
    [K1, K2] = [K1.add(V[0]), K2.add(V[1].multiplyUnsafe(BigInt(i + 1)))];
    return id === keyId && hashToScalar(tag('possession'), id, g2.encode([R], 'evm')) === c;
  });
  return certified && !K1.is0() && !K2.is0();
}
