/** `ordered-multisig/files`: the files of the `oms` command and the page. It takes and gives bytes and text. */
export { decodeFile, decodeTypedData, encodeFile, type FileKind } from './formats.js';
export { lockKey, unlockKey, type Keystore } from './keystore.js';
export { recoveryPhrase, restoreKey } from './phrase.js';
