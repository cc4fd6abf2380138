/** A member's key, as this browser remembers it, or on a shared device this tab. All that is secret in it is encrypted. */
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

export interface Holder extends Me {
  readonly inbox: string;
}

const placeOf = ({ team, name, inbox }: Holder) => nameOf('browser-key', JSON.stringify([team, name]), inbox);

function isSealed(value: unknown): value is Sealed {
  const fields = Object(value) as Record<string, unknown>;
  return ['credentialId', 'salt', 'iv', 'ciphertext'].every((field) =>
    /^([0-9a-f]{2})+$/.test(String(fields[field])),
  );
}

export function storedKey(me: Holder): OwnKey | undefined {
  const text = sessionStorage.getItem(placeOf(me)) ?? localStorage.getItem(placeOf(me));
  if (text === null) return undefined;
  const { keystore, passkey } = readRecord('browser-key', text, 'keystore');
  // A damaged passkey must not take the password's way in with it.
  return { keystore: keystore as string, passkey: isSealed(passkey) ? passkey : undefined };
}

/** @param held The keystore that this one replaces, if it is another. */
export function rememberKey(me: Holder, key: OwnKey, isShared: boolean, held = key.keystore): void {
  // Another tab may have put the only copy of a key here.
  ensure(
    (storedKey(me)?.keystore ?? held) === held,
    'CONFLICT',
    'This browser already has another key of yours, perhaps from another tab. Reload the page to use that one.',
  );
  const [place, other] = isShared ? [sessionStorage, localStorage] : [localStorage, sessionStorage];
  place.setItem(placeOf(me), writeRecord('browser-key', key));
  other.removeItem(placeOf(me));
}

export function forgetKey(me: Holder): void {
  for (const storage of [localStorage, sessionStorage]) storage.removeItem(placeOf(me));
}
