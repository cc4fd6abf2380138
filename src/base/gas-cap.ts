/** The most gas that one transaction may have (EIP-7825). Under Amsterdam's rules, new state is outside it. */
export const TRANSACTION_CAP = 16_777_216;
