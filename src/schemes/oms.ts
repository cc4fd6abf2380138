/**
 * OMS, the paper's ordered multi-signature. The list is open-ended, as on a network path: a signer
 * needs to know who came before it, and not who follows.
 */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { BytesLike } from '../curve/bytes.js';
import { ensure, ensureInstance } from '../base/errors.js';
import type { Signature } from './equation.js';
import { checkList, ensureCanJoin } from './list.js';
import { isMessage, MESSAGE_RULE } from './message.js';
import { addHop, AggregateKey, NO_KEYS, signOrdered, verifyOrdered, type Sums } from './ordered.js';
import { ensureParamsFor, type Params } from './params.js';
import { CertifiedKey, type PublicKey } from './public-key.js';
import { keyPairOf, opens, secretFor, SecretKey, type KeyPair } from './secret-key.js';

export { setup } from './params.js';

/** Certified keys in their order, with their aggregate key. `aggregate` and `extend` make one. */
class KeyList {
  declare private readonly brand: 'KeyList';
  readonly params: Params;
  readonly keys: readonly CertifiedKey<'oms'>[];
  readonly aggregateKey: AggregateKey;

  /** @internal */
  constructor(params: Params, keys: readonly CertifiedKey<'oms'>[], sums: Sums) {
    this.params = params;
    this.keys = keys;
    this.aggregateKey = new AggregateKey(sums);
    Object.freeze(this);
  }
}
export type { KeyList };

function ensureList(list: KeyList): void {
  ensureInstance(list, KeyList, 'a key list, from oms.aggregate() or oms.extend()');
}

/** KGen, with a proof of possession. */
export function keygen(params: Params, options: { name?: string } = {}): KeyPair<'oms'> {
  return keyPairOf(SecretKey.derive({ params, purpose: 'oms', controller: ZERO_ADDRESS }, 2), options.name);
}

/** KVerify: whether the secret key belongs to the public key. */
export function verifyKey(publicKey: PublicKey, secretKey: SecretKey<'oms'>): boolean {
  return opens(secretFor('oms', secretKey).pairs, publicKey);
}

/** Checks the proof of possession of someone else's key. Throws `INVALID_PROOF` if it fails. */
export function certifyKey(
  params: Params,
  key: { publicKey: PublicKey; proof: BytesLike; name?: string | undefined },
): CertifiedKey<'oms'> {
  return CertifiedKey.certify(
    { params, purpose: 'oms', controller: ZERO_ADDRESS },
    key?.publicKey,
    key?.proof,
    key?.name,
  );
}

/**
 * KAgg: sums 1 to 256 distinct keys, in their order.
 *
 * @example
 * const { aggregateKey } = oms.aggregate(params, [first.certifiedKey, second.certifiedKey]);
 */
export function aggregate(params: Params, keys: readonly CertifiedKey<'oms'>[]): KeyList {
  const checked = checkList(params, 'oms', keys);
  return new KeyList(
    params,
    checked,
    checked.reduce((sums, key, i) => addHop(sums, key.publicKey, i + 1), NO_KEYS),
  );
}

/** Extends an aggregate key by one hop, without summing the earlier keys again. */
export function extend(list: KeyList, key: CertifiedKey<'oms'>): KeyList {
  ensureList(list);
  const keys = checkList(list.params, 'oms', [...list.keys, key]);
  return new KeyList(list.params, keys, addHop(list.aggregateKey, key.publicKey, keys.length));
}

/**
 * Sign. The first signer passes no `previous`. Each later one passes the list of those before it and
 * their signature, which is checked before anything is added.
 *
 * @example
 * const one = oms.sign(first.secretKey, message);
 * const list = oms.aggregate(params, [first.certifiedKey]);
 * const two = oms.sign(second.secretKey, message, { list, signature: one });
 */
export function sign(
  secretKey: SecretKey<'oms'>,
  message: bigint,
  previous?: { list: KeyList; signature: Signature },
): Signature {
  const { pairs } = secretFor('oms', secretKey);
  ensure(isMessage(message), 'INVALID_MESSAGE', `A message is ${MESSAGE_RULE}.`);
  if (previous === undefined) return signOrdered(secretKey.params, pairs, message);

  const { list, signature } = { ...previous };
  ensureList(list);
  ensure(
    list.params.id === secretKey.params.id,
    'WRONG_PARAMS',
    'The list and this key have different parameters.',
  );
  ensureCanJoin(list.keys, secretKey);
  return signOrdered(secretKey.params, pairs, message, {
    position: list.keys.length + 1,
    aggregateKey: list.aggregateKey,
    signature,
  });
}

/** SVerify: three pairings, however long the list. */
export function verify(
  params: Params,
  aggregateKey: AggregateKey,
  message: bigint,
  signature: Signature,
): boolean {
  ensureParamsFor('oms', params);
  ensureInstance(aggregateKey, AggregateKey, 'an AggregateKey');
  return isMessage(message) && verifyOrdered(params, aggregateKey, message, signature);
}
