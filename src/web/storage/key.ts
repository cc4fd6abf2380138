/** A member's key, as this browser remembers it on request. All that is secret in it is encrypted. */
import { ensure } from '../../base/errors.js';
import type { Me } from '../../inbox/protocol.js';
import { nameOf, readRecord, writeRecord } from './records.js';

/** A key's seed under a passkey. Each field is hex. */
export interface Sealed {
  readonly credentialId: string;
  /** What the passkey's PRF is asked. */
  readonly salt: string;
  readonly iv: string;
  readonly ciphertext: string;
}

export interface OwnKey {
  /** The text of a keystore file. */
  readonly keystore: string;
  readonly passkey?: Sealed | undefined;
}

const placeOf = ({ team, name }: Me) => nameOf('browser-key', JSON.stringify([team, name]));

function isSealed(value: unknown): value is Sealed {
  const fields = Object(value) as Record<string, unknown>;
  return ['credentialId', 'salt', 'iv', 'ciphertext'].every((field) =>
    /^([0-9a-f]{2})+$/.test(String(fields[field])),
  );
}

export function storedKey(me: Me): OwnKey | undefined {
  const text = localStorage.getItem(placeOf(me));
  if (text === null) return undefined;
  const { keystore, passkey } = readRecord('browser-key', text, 'keystore');
  // A damaged passkey must not take the password's way in with it.
  return { keystore: keystore as string, passkey: isSealed(passkey) ? passkey : undefined };
}

/** @param held The keystore that this one replaces, if it is another. */
export function rememberKey(me: Me, key: OwnKey, held = key.keystore): void {
  // Another tab may have put the only copy of a key here.
  ensure(
    (storedKey(me)?.keystore ?? held) === held,
    'CONFLICT',
    'This browser already remembers another key of yours. Download this keystore instead.',
  );
  localStorage.setItem(placeOf(me), writeRecord('browser-key', key));
}

export function forgetKey(me: Me): void {
  localStorage.removeItem(placeOf(me));
}
