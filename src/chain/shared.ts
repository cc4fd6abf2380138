/**
 * The contracts that everyone shares. Each is deployed through EIP-7997's CREATE2 factory with a zero
 * salt, so its address follows from its code, and is the same on every chain. A test holds these to what
 * the sources compile to.
 */
export const sharedAddresses = Object.freeze({
  /** The `OrderedRegistry` of the standard parameters. */
  registry: '0x5A5Ca1CD5E179A116a228dE4b0C7e73366d2Fd7b',
  /** Its `OrderedVerifier`, for ERC-7913. */
  verifier: '0x62799f1B13bF5D4b098f553D8C28AE517317CE0f',
} as const);

export type SharedName = keyof typeof sharedAddresses;

/** The Keccak-256 of each one's deployed code. */
export const SHARED_CODE_HASHES: Record<SharedName, string> = {
  registry: '0x3b1a812306d9c7f45c7a1f1c978d3c53f4ef6dd10a95984f5b4c0761a292b7b0',
  verifier: '0x1350fc65a5dc5cc5a6935263beae252dbc147607d0b5cf330a1d0cb4e08f0abb',
};
