/** The jobs on a member's own key. */
import { keygen } from '../../approval/keys.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { readAddress, ZERO_ADDRESS } from '../../curve/address.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { lockKey, unlockKey } from '../../files/keystore.js';
import { recoveryPhrase, restoreKey } from '../../files/phrase.js';
import { standardParams } from '../../schemes/params.js';
import type { Host, Picked, Reader } from './inputs.js';
import { openExposed, seal } from './seal.js';
import type { OwnKey, Sealed } from '../storage/key.js';
import { read } from './subject.js';
import { openInbox } from './team.js';

type Proof = { readonly password: string } | { readonly phrase: string };

export const keyJobs = {
  /** With no revoker, nobody can revoke it. */
  async createKey(
    input: { params?: Picked | undefined; name: string; revoker: string; password: string },
    host: Host,
  ) {
    const params = input.params ? read(input.params, (bytes) => decodeFile('params', bytes)) : standardParams;
    const controller = input.revoker
      ? readAddress(input.revoker, 'The address that may revoke the key')
      : ZERO_ADDRESS;
    const pair = keygen(params, { name: input.name, controller });
    try {
      const keystore = await lockKey(pair, input.password, host.progress('Encrypting your key'));
      return {
        name: input.name,
        keyId: pair.certifiedKey.id,
        keystore: encodeFile(keystore),
        publicFile: encodeFile(pair.certifiedKey),
        phrase: recoveryPhrase(pair.secretKey),
      };
    } finally {
      pair.secretKey.destroy();
    }
  },

  /** The password shows that the key is the member's, before it is shared as theirs. */
  async openKeystore({ file, password }: { file: Picked; password: string }, host: Host) {
    const keystore = read(file, (bytes) => decodeFile('keystore', bytes));
    (await unlockKey(keystore, password, host.progress('Unlocking your key'))).destroy();
    return encodeFile(keystore);
  },

  /** The team's copy of the public key has the controller, without which a phrase gives another key. */
  async restoreKey(input: { publicFiles: readonly string[]; phrase: string; password: string }, host: Host) {
    for (const known of input.publicFiles.map((file) => decodeFile('key', file))) {
      const pair = restoreKey(known.params, input.phrase, known);
      try {
        if (pair.certifiedKey.id === known.id)
          return encodeFile(await lockKey(pair, input.password, host.progress('Encrypting your key')));
      } finally {
        pair.secretKey.destroy();
      }
    }
    throw new OrderedMultisigError('INVALID_PHRASE', 'The phrase belongs to another key.');
  },

  async describeOwnKey({ keystore, passkey }: OwnKey) {
    const { certifiedKey } = decodeFile('keystore', keystore);
    const exposed = passkey && (await openExposed(passkey, certifiedKey));
    exposed?.destroy();
    return { keystore, keyId: certifiedKey.id, isExposed: exposed !== undefined };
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
  async shareKey({ sources, keystore }: Reader & { keystore: string }, host: Host) {
    await (await openInbox(sources, host)).shareKey(decodeFile('keystore', keystore).certifiedKey);
  },

  async sealKey(input: { keystore: string; proof: Proof; secret: Uint8Array }, host: Host) {
    const [keystore, { proof }] = [decodeFile('keystore', input.keystore), input];
    const { certifiedKey } = keystore;
    const key =
      'phrase' in proof
        ? restoreKey(certifiedKey.params, proof.phrase, certifiedKey).secretKey
        : await unlockKey(keystore, proof.password, host.progress('Unlocking your key'));
    return seal(key, input.secret).finally(() => key.destroy());
  },
};
