/**
 * SAS, the paper's sequential aggregate signature: each signer adds a vector of ℓ scalars of its own.
 * With ℓ = 1 it is Chatterjee and Kabaleeshwaran's scheme.
 *
 *     Q = U + Σ_i Σ_j m_ij·V_ij
 *
 * The sum commutes, so a signature shows who signed what, and **not in which order**. For that, use `oms`.
 */
import { at, snapshot } from '../base/arrays.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { BytesLike } from '../curve/bytes.js';
import { combine, G2 } from '../curve/points.js';
import { ensure } from '../base/errors.js';
import { addMessage, isValidFor, type Signature } from './equation.js';
import { checkMembers, ensureCanJoin, indexOfRepeat } from './list.js';
import { isMessage, isVector, MESSAGE_RULE } from './message.js';
import type { Params } from './params.js';
import { CertifiedKey, type PublicKey } from './public-key.js';
import { keyPairOf, opens, secretFor, SecretKey, type KeyPair } from './secret-key.js';

export { setup } from './params.js';

/** One signer, and what it signed. */
export interface Entry {
  readonly key: CertifiedKey<'sas'>;
  readonly message: readonly bigint[];
}

/** KGen, with a proof of possession. `length` is ℓ, from 1 to 32; a list has one ℓ throughout. */
export function keygen(params: Params, options: { length?: number; name?: string } = {}): KeyPair<'sas'> {
  return keyPairOf(
    SecretKey.derive({ params, purpose: 'sas', controller: ZERO_ADDRESS }, options.length ?? 1),
    options.name,
  );
}

/** KVerify: whether the secret key belongs to the public key. */
export function verifyKey(publicKey: PublicKey, secretKey: SecretKey<'sas'>): boolean {
  return opens(secretFor('sas', secretKey).pairs, publicKey);
}

/** Checks the proof of possession of someone else's key. Throws `INVALID_PROOF` if it fails. */
export function certifyKey(
  params: Params,
  key: { publicKey: PublicKey; proof: BytesLike; name?: string | undefined },
): CertifiedKey<'sas'> {
  return CertifiedKey.certify(
    { params, purpose: 'sas', controller: ZERO_ADDRESS },
    key?.publicKey,
    key?.proof,
    key?.name,
  );
}

function keysOf(params: Params, entries: readonly Entry[]): readonly CertifiedKey<'sas'>[] {
  return checkMembers(
    params,
    'sas',
    snapshot(entries, 'entries').map((entry) => entry?.key),
  );
}

/**
 * Sign. The first signer passes no `previous`. Each later one passes the entries before it and their
 * signature, which is checked before anything is added.
 *
 * @example
 * const one = sas.sign(first.secretKey, [hashMessage('received')]);
 * const entries = [{ key: first.certifiedKey, message: [hashMessage('received')] }];
 * const two = sas.sign(second.secretKey, [hashMessage('shipped')], { entries, signature: one });
 */
export function sign(
  secretKey: SecretKey<'sas'>,
  message: readonly bigint[],
  previous?: { entries: readonly Entry[]; signature: Signature },
): Signature {
  const { pairs } = secretFor('sas', secretKey);
  const { params } = secretKey;
  ensure(
    isVector(message, pairs.length, isMessage),
    'INVALID_MESSAGE',
    `This key signs an array of ${pairs.length}, each ${MESSAGE_RULE}.`,
  );
  if (previous === undefined) return addMessage(params.start, pairs, message);

  const keys = keysOf(params, previous?.entries);
  ensureCanJoin(keys, secretKey);
  ensure(
    at(keys, 0).publicKey.length === pairs.length,
    'INVALID_ARGUMENT',
    'Every key in a list must have the same length.',
  );
  ensure(
    verify(params, previous.entries, previous.signature),
    'INVALID_SIGNATURE',
    'The signature so far is not valid for the earlier signers and their messages, so nothing was signed.',
  );
  return addMessage(previous.signature, pairs, message);
}

/** SVerify: whether each key signed its message. Throws for a key that is not certified. */
export function verify(params: Params, entries: readonly Entry[], signature: Signature): boolean {
  const keys = keysOf(params, entries);
  const { length } = at(keys, 0).publicKey;
  // The paper's verifier allows a repeated key, which lets anyone split a signed m into m' + m''.
  if (indexOfRepeat(keys) >= 0) return false;
  if (
    !entries.every(
      ({ key, message }) => key.publicKey.length === length && isVector(message, length, isMessage),
    )
  )
    return false;
  const sum = combine(
    G2,
    keys.flatMap((key) => key.publicKey.V),
    entries.flatMap((entry) => entry.message),
  );
  return isValidFor(signature, params.U.add(sum));
}
