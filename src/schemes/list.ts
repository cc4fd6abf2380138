/** What every list of signers must be: 1 to 256 certified keys of one scope, with distinct points. */
import { snapshot } from '../base/arrays.js';
import { ensure, ensureCount } from '../base/errors.js';
import { ensureParamsFor, type Params } from './params.js';
import { CertifiedKey, labelOf, type PublicKey, type Purpose } from './public-key.js';

export const MAX_SIGNERS = 256;

/** The index of the first key whose points an earlier key has, or -1. Ids would miss a new controller. */
export function indexOfRepeat(keys: readonly { readonly publicKey: PublicKey }[]): number {
  const seen = new Set<string>();
  return keys.findIndex(({ publicKey }) => seen.size === seen.add(publicKey.toHex('evm')).size);
}

/** Checks all but distinctness, and returns a frozen copy. */
export function checkMembers<P extends Purpose>(
  params: Params,
  purpose: P,
  input: readonly CertifiedKey<P>[],
): readonly CertifiedKey<P>[] {
  ensureParamsFor(purpose, params);
  const keys = snapshot(input, 'certified keys');
  ensureCount(keys.length, MAX_SIGNERS, purpose === 'approval' ? 'A route' : 'A list', 'keys');
  keys.forEach((key, i) => {
    // A key chosen as (own − victim's) would make the victim appear to have signed.
    ensure(CertifiedKey.is(key), 'UNCERTIFIED_KEY', `Key ${i + 1} is not a certified key.`);
    const which = `Key ${i + 1} (${labelOf(key)})`;
    ensure(
      key.purpose === purpose,
      'WRONG_PURPOSE',
      `${which} is an ${key.purpose} key, not an ${purpose} key.`,
    );
    ensure(key.params.id === params.id, 'WRONG_PARAMS', `${which} was made for other parameters.`);
  });
  return keys;
}

export function checkList<P extends Purpose>(
  params: Params,
  purpose: P,
  input: readonly CertifiedKey<P>[],
): readonly CertifiedKey<P>[] {
  const keys = checkMembers(params, purpose, input);
  const repeat = indexOfRepeat(keys);
  ensure(repeat < 0, 'REPEATED_KEY', `Key ${repeat + 1} repeats an earlier key. A key may appear only once.`);
  return keys;
}

/** A signer refuses a list that already holds its key, or that has no room for it. */
export function ensureCanJoin(
  keys: readonly CertifiedKey<Purpose>[],
  signer: { readonly publicKey: PublicKey },
): void {
  ensureCount(keys.length + 1, MAX_SIGNERS, 'A list', 'keys');
  ensure(
    indexOfRepeat([...keys, signer]) < 0,
    'REPEATED_KEY',
    'This key has already signed: it is in the list.',
  );
}
