import type { KeyPair } from '../../src/index.js';
import { fixedKey } from '../../test/support/fixtures.js';

const made: KeyPair[] = [];

/** The first `count` signers. Each is made once, when a section first needs it. */
export function signersOf(count: number): KeyPair[] {
  while (made.length < count) made.push(fixedKey(made.length));
  return made.slice(0, count);
}
