/** What the front tells its script in the browser. */
export const CHAIN_PATH = '/playground/chain';

export interface Member {
  readonly name: string;
  readonly link: string;
  readonly wallet: string;
  /** The fields of the page's record of a key. */
  readonly key: { readonly keystore: string; readonly passkey: { readonly credentialId: string } };
  /** What that passkey's PRF gives, in hex. */
  readonly passkeyOutput: string;
}

export interface Cast {
  readonly team: string;
  readonly chainId: number;
  readonly password: string;
  /** The records of the confirmed account and the pinned routes, by their names in storage. */
  readonly pinned: Readonly<Record<string, string>>;
  readonly members: readonly Member[];
  /** For whoever is invited later. */
  readonly guestWallet: string;
}
