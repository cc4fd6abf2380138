/** A secret from a passkey, by WebAuthn's PRF extension. No server checks the passkey: only its output counts. */
import { bytesToHex, hexToBytes, randomBytes } from '@noble/hashes/utils.js';
import type { Sealed } from '../storage/key.js';

const NO_PRF = 'This browser or this passkey cannot protect a key. Your password still works.';
const NO_SECRET =
  'This passkey gave no proper secret, so it cannot protect a key. Your password still works.';

/** Why the page cannot offer one at all. */
export function whyNoPasskey(): string | undefined {
  if (/^[\d.]+$|^\[/.test(location.hostname))
    return `A passkey needs a host name, and ${location.hostname} is only an address. On this machine, open your link with localhost in its place.`;
  return 'PublicKeyCredential' in window ? undefined : 'This browser has no passkeys.';
}

const isByte = (value: unknown) => typeof value === 'number' && value === (value & 0xff);

/** The output, if it is 32 bytes and not all zeros. A password manager may give a plain array, or anything at all. */
function secretOf(output: unknown): Uint8Array | undefined {
  const bytes = ArrayBuffer.isView(output)
    ? new Uint8Array(output.buffer, output.byteOffset, output.byteLength)
    : output instanceof ArrayBuffer || (Array.isArray(output) && output.every(isByte))
      ? new Uint8Array(output)
      : undefined;
  return bytes?.length === 32 && bytes.some(Boolean) ? bytes.slice() : undefined;
}

async function outputOf(asking: Promise<Credential | null>) {
  const credential = (await asking.catch(({ name }: Error) => {
    throw new Error(`The passkey was not used (${name}). Try again, or use your password.`);
  })) as PublicKeyCredential;
  return {
    id: bytesToHex(new Uint8Array(credential.rawId)),
    prf: credential.getClientExtensionResults().prf,
  };
}

export async function askPasskey({ credentialId, salt }: Pick<Sealed, 'credentialId' | 'salt'>) {
  const { prf } = await outputOf(
    navigator.credentials.get({
      publicKey: {
        challenge: randomBytes(32),
        allowCredentials: [{ type: 'public-key', id: hexToBytes(credentialId) }],
        userVerification: 'required',
        extensions: { prf: { eval: { first: hexToBytes(salt) } } },
      },
    }),
  );
  const secret = secretOf(prf?.results?.first);
  if (!secret) throw new Error(prf?.results ? NO_SECRET : NO_PRF);
  return secret;
}

export async function createPasskey(name: string) {
  const salt = randomBytes(32);
  const { id, prf } = await outputOf(
    navigator.credentials.create({
      publicKey: {
        rp: { name: 'Ordered approvals' },
        user: { id: randomBytes(16), name, displayName: name },
        challenge: randomBytes(32),
        // ES256 and RS256.
        pubKeyCredParams: [-7, -257].map((alg) => ({ type: 'public-key', alg })),
        authenticatorSelection: { residentKey: 'preferred', userVerification: 'required' },
        extensions: { prf: { eval: { first: salt } } },
      },
    }),
  );
  if (!prf?.enabled) throw new Error(NO_PRF);
  const passkey = { credentialId: id, salt: bytesToHex(salt) };
  // Some authenticators give an output only when they are used, and not when they are made.
  const secret = secretOf(prf.results?.first) ?? (await askPasskey(passkey));
  return { ...passkey, secret };
}
