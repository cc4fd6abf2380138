/** An approval key's seed on paper. */
import { Mnemonic } from 'ethers/wallet';
import { readBytes } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { Params } from '../schemes/params.js';
import { keyPairOf, secretFor, type KeyPair, type SecretKey } from '../schemes/secret-key.js';
import type { KeyOptions } from '../approval/keys.js';
import { keyFromSeed } from './keystore.js';

/** The key's seed as 24 BIP-39 words. They are the secret itself, with no password. */
export function recoveryPhrase(secretKey: SecretKey): string {
  return Mnemonic.entropyToPhrase(secretFor('approval', secretKey).seed);
}

/** Brings a key back from its phrase. With other parameters or another controller it is another key. */
export function restoreKey(params: Params, phrase: string, options: KeyOptions): KeyPair {
  const words = String(phrase).normalize('NFKD').toLowerCase().match(/\S+/g) ?? [];
  ensure(words.length === 24, 'INVALID_PHRASE', `A recovery phrase has 24 words, not ${words.length}.`);
  ensure(
    Mnemonic.isValidMnemonic(words.join(' ')),
    'INVALID_PHRASE',
    'The recovery phrase has a wrong or misplaced word.',
  );
  const seed = readBytes(Mnemonic.phraseToEntropy(words.join(' ')), 'A seed');
  return keyPairOf(keyFromSeed(params, options?.controller, seed), options.name);
}
