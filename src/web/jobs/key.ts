/** The jobs on a member's own key. */
import { about, ensure } from '../../base/errors.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { lockKey, unlockKey } from '../../files/keystore.js';
import { restoreKey } from '../../files/phrase.js';
import { describeKey } from '../../review/review.js';
import type { Host, Picked } from './inputs.js';
import { seal } from './seal.js';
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

  describeKeystore({ keystore }: { keystore: string }) {
    return describeKey(decodeFile('keystore', keystore).certifiedKey);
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
