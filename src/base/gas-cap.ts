/** The most gas that one transaction may have (EIP-7825). Under Amsterdam's rules, new state is outside it. */
export const TRANSACTION_CAP = 16_777_216;

/**
 * An estimate and its margin, as a gas limit. The margin gives way to the cap, which would make a node
 * refuse a transaction that fits. An estimate above the cap is never cut: under Amsterdam's rules it is
 * valid, and under Osaka's a node refuses it for free, where a limit at the cap would burn all of it.
 */
export function withMargin(estimate: bigint, margin: bigint): bigint {
  const cap = BigInt(TRANSACTION_CAP);
  return estimate <= cap && estimate + margin > cap ? cap : estimate + margin;
}
