/** A secret from a passkey, by WebAuthn's PRF extension. No server checks the passkey: only its output counts. */
import { bytesToHex, hexToBytes, randomBytes } from '@noble/hashes/utils.js';
import type { Sealed } from '../storage/key.js';

const NO_PRF =
  'This browser or this passkey cannot encrypt (it lacks the PRF extension). Your password still works.';

/** Why the page cannot offer one at all. */
export function whyNoPasskey(): string | undefined {
  if (/^[\d.]+$|^\[/.test(location.hostname))
    return `A passkey needs a host name, and ${location.hostname} is only an address. On this machine, open your link with localhost in its place.`;
  return 'PublicKeyCredential' in window ? undefined : 'This browser has no passkeys.';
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
  if (!prf?.results) throw new Error(NO_PRF);
  return new Uint8Array(prf.results.first as ArrayBuffer);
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
  const secret = prf.results ? new Uint8Array(prf.results.first as ArrayBuffer) : await askPasskey(passkey);
  return { ...passkey, secret };
}
