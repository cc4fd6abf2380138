/**
 * The contracts that everyone shares. Each is deployed through EIP-7997's CREATE2 factory with a zero
 * salt, so its address follows from its code, and is the same on every chain. A test holds these to what
 * the sources compile to.
 */
export const sharedAddresses = Object.freeze({
  /** The `OrderedRegistry` of the standard parameters. */
  registry: '0xa115A4B5ead207Ae7Fb7720f2fc2875659aE143C',
  /** Its `OrderedVerifier`, for ERC-7913. */
  verifier: '0x9bbEf2E60c1321aa7C6fb2128108A37A4DaF2BeF',
  /** The first `OrderedSafeModule`, which has no wait, veto or pause. Safes that added it keep their clones of it. */
  safeModule: '0xa05657A1C32B64ae12f61D1B62bD4F44D925bc97',
  /** The `OrderedSafeModule` of which a Safe gets a clone today. */
  safeModule2: '0x431e57fbbe684c34c816339eB17DF1C83182F2dD',
} as const);

export type SharedName = keyof typeof sharedAddresses;

/** The `OrderedExecutor` of which each executor is a clone. Whoever first needs it on a chain deploys it. */
export const EXECUTOR_IMPLEMENTATION = '0xa09b80CE924d6B26a1b24eEe58a8C62fDA56CbD8';

/**
 * The Keccak-256 of their deployed code. A module's holds its chain's id, so it has no one hash: its
 * address, which only its own creation code can have, stands for it.
 */
export const SHARED_CODE_HASHES: Partial<Record<SharedName, string>> = {
  registry: '0xb590467e0def4b2b5e3f33c371218e22b0b44a22ee97a2127ab47a611456bcac',
  verifier: '0xc32be059ee98f8a97ad6d4845d1ba760fb0592faa1475edfc9114a8e2ab89a0a',
};
