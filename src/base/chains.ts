/** The chains that we know by name. Any other is known by its id alone. */
import { IN_TERMINAL } from './audience.js';
import { ensure } from './errors.js';

/** The id, the prefix of its addresses (EIP-3770), its coin, and its names. Each coin has 18 decimals. */
const CHAINS: readonly (readonly [id: string, prefix: string, coin: string, ...names: string[]])[] = [
  ['1', 'eth', 'ETH', 'Ethereum', 'Mainnet', 'Ethereum Mainnet'],
  ['10', 'oeth', 'ETH', 'Optimism', 'OP Mainnet'],
  ['56', 'bnb', 'BNB', 'BNB Chain', 'BNB Smart Chain', 'BSC'],
  ['100', 'gno', 'xDAI', 'Gnosis Chain', 'Gnosis'],
  ['130', 'unichain', 'ETH', 'Unichain'],
  ['137', 'matic', 'POL', 'Polygon', 'pol'],
  ['143', 'monad', 'MON', 'Monad'],
  ['146', 'sonic', 'S', 'Sonic'],
  ['324', 'zksync', 'ETH', 'ZKsync Era'],
  ['480', 'wc', 'ETH', 'World Chain'],
  ['5000', 'mantle', 'MNT', 'Mantle'],
  ['8453', 'base', 'ETH', 'Base'],
  ['31337', 'local', 'ETH', 'a local test network'],
  ['42161', 'arb1', 'ETH', 'Arbitrum One', 'Arbitrum'],
  ['42220', 'celo', 'CELO', 'Celo'],
  ['43114', 'avax', 'AVAX', 'Avalanche'],
  ['59144', 'linea', 'ETH', 'Linea'],
  ['84532', 'basesep', 'ETH', 'Base Sepolia'],
  ['421614', 'arb-sep', 'ETH', 'Arbitrum Sepolia'],
  ['534352', 'scr', 'ETH', 'Scroll'],
  ['560048', 'hoe', 'ETH', 'Hoodi'],
  ['11155111', 'sep', 'ETH', 'Sepolia'],
  ['11155420', 'opsep', 'ETH', 'OP Sepolia'],
];

/** By chain id. */
export const COINS: ReadonlyMap<string, string> = new Map(CHAINS.map(([id, , coin]) => [id, coin]));

/** The id of the chain that is called this: "1", "eip155:1", "eth" or "Ethereum". */
export function chainCalled(text: string): string | undefined {
  const called = text.trim().toLowerCase();
  const digits = /^(?:eip155:)?(\d{1,77}|0x[\da-f]{1,64})$/.exec(called)?.[1];
  if (digits) return BigInt(digits) > 0n ? String(BigInt(digits)) : undefined;
  return CHAINS.find(([, prefix, , ...names]) =>
    [prefix, ...names].some((name) => name.toLowerCase() === called),
  )?.[0];
}

const nameOf = (chainId: bigint | string) => CHAINS.find(([id]) => id === String(chainId))?.[3];

/** By its id in a terminal, where commands take that, and by its name on the page. */
export const briefChain = (chainId: bigint | string) =>
  IN_TERMINAL ? `chain ${chainId}` : (nameOf(chainId) ?? `network ${chainId}`);

/** With its name in a terminal too. */
export function showChain(chainId: string): string {
  const name = nameOf(chainId);
  return IN_TERMINAL && name ? `${briefChain(chainId)} (${name})` : briefChain(chainId);
}

/** Refuses what names one chain, where another is in use. Either may be unknown. */
export function ensureForChain(
  what: string,
  named: string | undefined,
  used: bigint | string | undefined,
): void {
  if (named === undefined || used === undefined) return;
  ensure(
    named === String(used),
    'WRONG_CHAIN',
    `${what} is for ${showChain(named)}, not for ${showChain(String(used))}.`,
  );
}
