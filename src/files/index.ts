/** `ordered-multisig/files`: the files of the `oms` command and the page. It takes and gives bytes and text. */
export { decodeAddressBook, type AddressBook } from './address-book.js';
export { decodeFile, decodeTypedData, encodeFile, type FileKind } from './formats.js';
export { lockKey, unlockKey, type Keystore } from './keystore.js';
export { decodePayments } from './payments.js';
export { recoveryPhrase, restoreKey } from './phrase.js';
export { decodeCalls, encodeCalls } from './transaction-builder.js';
