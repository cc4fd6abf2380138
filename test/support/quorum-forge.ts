/** Quorum routes, signer sets and batches from the bare maths, with none of the product's rules. */
import { concat, id, toBeHex } from 'ethers';
import { hashToScalar, keccak, tag } from '../../src/curve/hash.js';
import { D, G1, G2, H } from '../../src/curve/points.js';
import { pairingProductIsOne } from '../../src/curve/pairing.js';
import { Fr } from '../../src/curve/scalars.js';
import { Signature, type Hex, type KeyPair } from '../../src/index.js';
import { isValidFor, weigh } from '../../src/schemes/equation.js';
import { params } from './fixtures.js';
import { evm1, pointsOf, secretOf } from './forge.js';

const word = (n: number | bigint) => toBeHex(n, 32) as Hex;

/** The word `signers`, for these key numbers. */
export const signersWord = (signers: readonly number[]) =>
  word(signers.reduce((set, j) => set | (1n << BigInt(j)), 0n));

export const range = (count: number, from = 0) => Array.from({ length: count }, (_, i) => from + i);

export type BareRoute = ReturnType<typeof bareRoute>;

/** Each step is its quorum and its keys. `steps` of the result is what `createQuorumRoute` takes. */
export function bareRoute(...list: (readonly [number, readonly KeyPair[]])[]) {
  const steps = list.map(([quorum, keys]) => ({ quorum, keyIds: keys.map((key) => key.certifiedKey.id) }));
  const plain = steps.every(({ keyIds }) => keyIds.length === 1);
  const routeId = plain
    ? keccak(tag('route'), ...steps.flatMap(({ keyIds }) => keyIds))
    : keccak(
        tag('quorum-route'),
        ...steps.flatMap(({ quorum, keyIds }) => [word(quorum), word(keyIds.length), ...keyIds]),
      );
  const members = list.flatMap(([, keys], s) => keys.map((key) => ({ key, step: BigInt(s + 1) })));
  return { id: routeId, steps, plain, members };
}

export const messageOf = (route: BareRoute, digest: string) =>
  hashToScalar(tag('message'), route.id, digest as Hex);

/** What any set of the route's keys would sign, made in one step from their summed secrets. */
export function signAs(route: BareRoute, digest: string, signers: readonly number[]): Signature {
  const m = messageOf(route, digest);
  const members = signers.map((j) => route.members[j]!);
  const [b, c] = weigh(
    members.flatMap(({ key }) => secretOf(key)),
    members.flatMap(({ step }) => [m, step]),
  );
  const { A, B, C } = params.start;
  // Each digest needs its own A, but a test needs no secret one, and a short scalar is quick.
  const t = 2n + (m % 2n ** 32n);
  const [newB, newC] = [B.add(A.multiplyUnsafe(b)), C.add(A.multiplyUnsafe(c))];
  return new Signature(A.multiplyUnsafe(t), newB.multiplyUnsafe(t), newC.multiplyUnsafe(t));
}

const tailOf = (route: BareRoute, signers: readonly number[]) => (route.plain ? [] : [signersWord(signers)]);

/** The bytes that `verify` takes, naming these signers whoever made the signature. */
export const naming = (route: BareRoute, signature: Signature, signers: readonly number[]) =>
  concat([signature.toBytes('evm'), ...tailOf(route, signers)]);

export const signedBy = (route: BareRoute, digest: string, signers: readonly number[]) =>
  naming(route, signAs(route, digest, signers), signers);

/** `K1` and `K2` of any set. */
export function sumsOf(route: BareRoute, signers: readonly number[]): [G2, G2] {
  return signers.reduce<[G2, G2]>(
    ([K1, K2], j) => {
      const { key, step } = route.members[j]!;
      const [V1, V2] = pointsOf(key);
      return [K1.add(V1), K2.add(V2.multiplyUnsafe(step))];
    },
    [G2.ZERO, G2.ZERO],
  );
}

/** The paper's equation, for any set. */
export function bareHolds(
  route: BareRoute,
  digest: string,
  signers: readonly number[],
  signature: Signature,
): boolean {
  const [K1, K2] = sumsOf(route, signers);
  return isValidFor(signature, params.U.add(K1.multiplyUnsafe(messageOf(route, digest))).add(K2));
}

export const digestsOf = (count: number) => range(count).map((n) => id(`digest ${n}`));

/** Folds signatures, which are honest ones unless given. `encode` takes any hints, or none. */
export function bareFold(
  route: BareRoute,
  digests: readonly string[],
  signers: readonly number[],
  signatures = digests.map((digest) => signAs(route, digest, signers)),
) {
  const [points, tail] = [evm1(...signatures.map(({ A }) => A)), tailOf(route, signers)];
  const root = keccak(tag('batch'), route.id, ...(digests as Hex[]), points, ...tail);
  const weights = digests.map((_, i) => 1n + (BigInt(keccak(root, word(i))) >> 128n));
  const sum = (part: 'A' | 'B' | 'C', scalars: bigint[]) =>
    signatures.reduce(
      (total, signature, i) => total.add(signature[part].multiplyUnsafe(scalars[i]!)),
      G1.ZERO,
    );
  const byMessage = weights.map((w, i) => Fr.mul(w, messageOf(route, digests[i]!)));
  const [S1, S2, B, C] = [sum('A', weights), sum('A', byMessage), sum('B', weights), sum('C', weights)];
  const encode = (...rest: G1[]) => concat([points, evm1(...rest), ...tail]);
  return { root, S1, S2, B, C, encode, folded: encode(B, C), hinted: encode(B, C, S1, S2) };
}

/** The pairing check of a batch, which sees neither its members nor its digests. */
export function barePairing(route: BareRoute, signers: readonly number[], [B, C, S1, S2]: G1[]): boolean {
  const [K1, K2] = sumsOf(route, signers);
  return pairingProductIsOne([
    [S1!, params.U.add(K2)],
    [S2!, K1],
    [B!, D],
    [C!.negate(), H],
  ]);
}

/** Registers keys on an `OrderedRegistry` contract. */
export async function registerAll(contract: any, keys: readonly KeyPair[]) {
  for (const { certifiedKey } of keys) {
    const { publicKey, controller, proof } = certifiedKey;
    await contract.registerKey(publicKey.toHex('evm'), controller, proof, { gasLimit: 400_000 });
  }
}

/** Registers the route's keys, and creates it. */
export async function publishBare(contract: any, route: BareRoute): Promise<BareRoute> {
  await registerAll(
    contract,
    route.members.map(({ key }) => key),
  );
  await contract.createQuorumRoute(route.steps, { gasLimit: 16_000_000 });
  return route;
}
