/** Where a chain can be looked at. */
const EXPLORERS: Record<string, string> = {
  1: 'etherscan.io',
  10: 'optimistic.etherscan.io',
  56: 'bscscan.com',
  100: 'gnosisscan.io',
  130: 'uniscan.xyz',
  137: 'polygonscan.com',
  143: 'monadscan.com',
  146: 'sonicscan.org',
  324: 'explorer.zksync.io',
  480: 'worldscan.org',
  5000: 'mantlescan.xyz',
  8453: 'basescan.org',
  42161: 'arbiscan.io',
  42220: 'celoscan.io',
  43114: 'snowtrace.io',
  59144: 'lineascan.build',
  84532: 'sepolia.basescan.org',
  421614: 'sepolia.arbiscan.io',
  534352: 'scrollscan.com',
  560048: 'hoodi.etherscan.io',
  11155111: 'sepolia.etherscan.io',
  11155420: 'optimism-sepolia.blockscout.com',
};

/** The page of a transaction or an address, if we know an explorer for the chain. */
export function explorerUrl(chainId: string | undefined, hex: string): string | undefined {
  const host = EXPLORERS[chainId ?? ''];
  return host && `https://${host}/${hex.length > 42 ? 'tx' : 'address'}/${hex}`;
}
