/** The jobs on a member's own key. */
import { about, ensure } from '../../base/errors.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { lockKey, unlockKey } from '../../files/keystore.js';
import { restoreKey } from '../../files/phrase.js';
import { describeKey } from '../../review/review.js';
import type { Host, Picked } from './inputs.js';
import { openExposed, seal } from './seal.js';
import type { OwnKey, Sealed } from '../storage/key.js';
import { openInbox, type Access } from './access.js';

export const keyJobs = {
  /** The password shows that the key is the member's, before it is shared as theirs. */
  async openKeystore({ file, password }: { file: Picked; password: string }, host: Host) {
    const keystore = about(file.name, () => decodeFile('keystore', file.bytes));
    (await unlockKey(keystore, password, host.progress('Unlocking your key'))).destroy();
    return encodeFile(keystore);
  },

  /** The team's copy of the public key has the controller, without which a phrase gives another key. */
  async restoreKey(input: { publicFile: string; phrase: string; password: string }, host: Host) {
    const known = decodeFile('key', input.publicFile);
    const pair = restoreKey(known.params, input.phrase, known);
    try {
      ensure(pair.certifiedKey.id === known.id, 'INVALID_PHRASE', 'The phrase belongs to another key.');
      return encodeFile(await lockKey(pair, input.password, host.progress('Encrypting your key')));
    } finally {
      pair.secretKey.destroy();
    }
  },

  async describeOwnKey({ keystore, passkey }: OwnKey) {
    const { certifiedKey } = decodeFile('keystore', keystore);
    const exposed = passkey && (await openExposed(passkey, certifiedKey));
    exposed?.destroy();
    return { about: describeKey(certifiedKey), isExposed: exposed !== undefined };
  },

  /** A new keystore from an exposed seal. Whoever has signed only by passkey may have forgotten the old password. */
  async relockKey(input: { keystore: string; passkey: Sealed; password: string }, host: Host) {
    const { certifiedKey } = decodeFile('keystore', input.keystore);
    const secretKey = await openExposed(input.passkey, certifiedKey);
    ensure(secretKey, 'INVALID_FILE', 'What this browser remembers is damaged.');
    try {
      return encodeFile(
        await lockKey({ secretKey, certifiedKey }, input.password, host.progress('Encrypting your key')),
      );
    } finally {
      secretKey.destroy();
    }
  },

  /** Sharing it again changes nothing. */
  async shareKey(input: Access & { keystore: string; round: number }, host: Host) {
    await (await openInbox(input, host)).shareKey(decodeFile('keystore', input.keystore).certifiedKey);
    return true;
  },

  async sealKey(input: { keystore: string; password: string; secret: Uint8Array }, host: Host) {
    const key = await unlockKey(
      decodeFile('keystore', input.keystore),
      input.password,
      host.progress('Unlocking your key'),
    );
    return seal(key, input.secret).finally(() => key.destroy());
  },
};
