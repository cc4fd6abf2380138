/** Answers for the roles' passkeys, with no prompt. Any other request goes to the browser. */
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import type { Member } from './cast.js';

const hexOf = (id: BufferSource) =>
  bytesToHex(
    ArrayBuffer.isView(id) ? new Uint8Array(id.buffer, id.byteOffset, id.byteLength) : new Uint8Array(id),
  );

export function standInForPasskeys(members: readonly Member[]): void {
  const { credentials } = navigator;
  const askBrowser = credentials.get.bind(credentials);
  credentials.get = async (options) => {
    const ids = options?.publicKey?.allowCredentials?.map(({ id }) => hexOf(id)) ?? [];
    const member = members.find(({ key }) => ids.includes(key.passkey.credentialId));
    if (!member) return askBrowser(options);
    const { credentialId } = member.key.passkey;
    return {
      type: 'public-key',
      id: credentialId,
      rawId: hexToBytes(credentialId).buffer,
      getClientExtensionResults: () => ({
        prf: { results: { first: hexToBytes(member.passkeyOutput).buffer } },
      }),
    };
  };
}
