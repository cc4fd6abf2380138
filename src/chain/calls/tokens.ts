/** What the reader's own node says of tokens. */
import { AbiCoder, decodeBytes32String, Interface } from 'ethers';
import { ensure } from '../../base/errors.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { readAmount, toUnits } from '../../files/amounts.js';
import type { Token } from '../../review/facts.js';
import type { Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';

const ERC20 = new Interface([
  'function decimals()',
  'function symbol()',
  'function balanceOf(address)',
  'function paused()',
  'function isBlacklisted(address)',
  'function isBlackListed(address)',
]);
// A sender chooses the addresses, so each call is bounded, and only a few run at once.
const CALL_GAS = 500_000n;
const AT_ONCE = 8;

/** What a call returns, or nothing if the contract will not say. */
async function ask(connection: Connection, to: string, method: string, ...args: unknown[]): Promise<string> {
  const data = ERC20.encodeFunctionData(method, args);
  try {
    return await connection.read((at) => connection.provider.call({ to, data, gasLimit: CALL_GAS, ...at }));
  } catch (error) {
    if (kindOf(error) === 'revert' || kindOf(error) === 'out-of-gas') return '0x';
    throw error;
  }
}

// Old Vyper proxies pad every reply to 4,096 bytes. Solidity reads its first word too.
const wordOf = (result: string) => (result.length >= 66 ? BigInt(result.slice(0, 66)) : undefined);

export const saysYes = async (connection: Connection, token: Hex, method: string, ...args: unknown[]) =>
  wordOf(await ask(connection, token, method, ...args)) === 1n;

function textOf(result: string): string | undefined {
  try {
    // A few early tokens return a bytes32, whose first byte is text. A string starts with a small offset.
    if (!result.startsWith('0x00')) return decodeBytes32String(result.slice(0, 66));
    return AbiCoder.defaultAbiCoder().decode(['string'], result)[0] as string;
  } catch {
    return undefined;
  }
}

async function readToken(connection: Connection, address: Hex): Promise<Token> {
  const [symbol, result] = await Promise.all([
    ask(connection, address, 'symbol'),
    ask(connection, address, 'decimals'),
  ]);
  const decimals = wordOf(result);
  // With more than 77, a uint256 could not hold one whole token.
  return {
    symbol: textOf(symbol),
    decimals: decimals !== undefined && decimals <= 77n ? Number(decimals) : undefined,
  };
}

async function readEach<T>(
  addresses: readonly Hex[],
  read: (address: Hex) => Promise<T>,
): Promise<Map<Hex, T>> {
  const waiting = [...new Set(addresses)].filter((address) => address !== ZERO_ADDRESS);
  const answers = new Map<Hex, T>();
  while (waiting.length > 0) {
    const some = waiting.splice(0, AT_ONCE);
    await Promise.all(some.map(async (address) => answers.set(address, await read(address))));
  }
  return answers;
}

export const readTokens = (connection: Connection, addresses: readonly Hex[]) =>
  readEach(addresses, (address) => readToken(connection, address));

/** Whether each answers as a token does. Most payees have no code, and cost one request. */
export const readPayees = (connection: Connection, addresses: readonly Hex[]) =>
  readEach(addresses, async (address) => {
    const code = await connection.read(({ blockTag }) => connection.provider.getCode(address, blockTag));
    const token = code === '0x' ? undefined : await readToken(connection, address);
    return { isToken: (token?.decimals ?? token?.symbol) !== undefined };
  });

/** An amount in whole tokens, as raw units. */
export function unitsOf(amount: string, token: Hex, tokens: ReadonlyMap<Hex, Token>, what: string): bigint {
  const decimals = token === ZERO_ADDRESS ? 18 : tokens.get(token)?.decimals;
  ensure(
    decimals !== undefined,
    'INVALID_ARGUMENT',
    `${what} is in ${token}, which is no token that gives its decimals on this chain.`,
  );
  ensure(
    typeof amount === 'string' && /^\d+(\.\d+)?$/.test(amount),
    'INVALID_ARGUMENT',
    `${what} must be text in whole tokens, with a dot before any decimals, as in "1250.50".`,
  );
  return toUnits(readAmount(amount, what, '.'), decimals, what);
}

/** @param token The zero address for the native coin. */
export async function balanceOf(
  connection: Connection,
  token: Hex,
  holder: Hex,
): Promise<bigint | undefined> {
  if (token !== ZERO_ADDRESS) return wordOf(await ask(connection, token, 'balanceOf', holder));
  return connection.read(({ blockTag }) => connection.provider.getBalance(holder, blockTag));
}
