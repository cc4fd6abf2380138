/** An approval key's seed on paper. */
import { Mnemonic } from 'ethers/wallet';
import { LangEn } from 'ethers/wordlists';
import { readBytes } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { Params } from '../schemes/params.js';
import { keyPairOf, secretFor, type KeyPair, type SecretKey } from '../schemes/secret-key.js';
import type { KeyOptions } from '../approval/keys.js';
import { keyFromSeed } from './keystore.js';
import { PHRASE_LENGTH, phraseWords } from './phrase-words.js';

/** The key's seed as 24 BIP-39 words. They are the secret itself, with no password. */
export function recoveryPhrase(secretKey: SecretKey): string {
  return Mnemonic.entropyToPhrase(secretFor('approval', secretKey).seed);
}

/** Brings a key back from its phrase. With other parameters or another controller it is another key. */
export function restoreKey(params: Params, phrase: string, options: KeyOptions): KeyPair {
  const words = phraseWords(String(phrase));
  ensure(
    words.length === PHRASE_LENGTH,
    'INVALID_PHRASE',
    `A recovery phrase has ${PHRASE_LENGTH} words, not ${words.length}.`,
  );
  // Only places are told: a mistyped word gives the right one away.
  const unknown = words.flatMap((word, i) => (LangEn.wordlist().getWordIndex(word) < 0 ? [i + 1] : []));
  ensure(
    unknown.length === 0,
    'INVALID_PHRASE',
    `${unknown.length > 1 ? 'Words' : 'Word'} ${unknown.join(', ')} of the recovery phrase ${unknown.length > 1 ? 'are' : 'is'} not on BIP-39's English list.`,
  );
  ensure(
    Mnemonic.isValidMnemonic(words.join(' ')),
    'INVALID_PHRASE',
    'The recovery phrase has a wrong or misplaced word.',
  );
  const seed = readBytes(Mnemonic.phraseToEntropy(words.join(' ')), 'A seed');
  return keyPairOf(keyFromSeed(params, options?.controller, seed), options.name);
}
