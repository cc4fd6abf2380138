/** The endpoint, the registry and the sending wallet, for the commands that reach a chain. */
import { Wallet, type ContractRunner, type Provider, type TransactionReceipt } from 'ethers';
import { isEthereumKeystore } from '../files/formats.js';
import { parseJson } from '../files/json.js';
import { decrypt, readEncrypted } from '../files/secret-storage.js';
import { openRegistry } from '../chain/registry/open.js';
import { Connection, type ChainOptions } from '../chain/node/connection.js';
import type { Registry } from '../chain/registry/registry.js';
import { httpTransport, openProvider } from '../chain/node/rpc.js';
import { toHex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { Params } from '../schemes/params.js';
import { usageError, type Args, type Options, type Result } from './command.js';
import { readWith } from './input.js';
import { ownEndpoint, RPC } from './options.js';
import { PASSWORD, readPassword } from './secrets.js';
import { print, progress } from './terminal.js';

export const SENDING: Options = {
  ...RPC,
  wallet: { value: 'file', help: 'The Ethereum keystore that pays. Or set OMS_WALLET_KEY to a private key' },
  ...PASSWORD,
};

export function chainOptions(args: Args): ChainOptions {
  const seconds = args.optional('timeout');
  ensure(
    seconds === undefined || /^[1-9]\d{0,5}$/.test(seconds),
    'INVALID_ARGUMENT',
    '--timeout must be a whole number of seconds.',
  );
  return {
    timeout: seconds === undefined ? undefined : 1000 * Number(seconds),
    // At once, so that whoever interrupts the command knows what to look for.
    onTransaction: (hash) => print(process.stderr, [`Sending ${hash}…`]),
  };
}

const relayFor = async (args: Args) =>
  process.env.OMS_LINK ? (await import('./team.js')).relayOf(args) : undefined;

/** Whether `openChain` has anyone to ask. */
export const hasChain = async (args: Args) => Boolean(ownEndpoint(args) || (await relayFor(args)));

/**
 * The reader's own endpoint. Only a reader who has none falls back on the inbox's relay, which reads.
 *
 * @param chainIds The chains that the data in hand is for, where it says.
 */
export async function openChain(
  args: Args,
  chainIds: readonly (string | undefined)[] = [],
  options = chainOptions(args),
): Promise<Provider> {
  const url = ownEndpoint(args);
  const transport = url ? httpTransport(url) : await relayFor(args);
  ensure(transport, 'INVALID_ARGUMENT', 'Give an RPC endpoint, with --rpc or OMS_RPC_URL.');
  const pinned = args.optional('chain-id');
  ensure(pinned === undefined || /^\d+$/.test(pinned), 'INVALID_ARGUMENT', '--chain-id must be a number.');
  return openProvider(transport, [pinned, ...chainIds], options);
}

async function decryptWallet(args: Args, path: string): Promise<string> {
  const read = (content: Uint8Array) => {
    const json = parseJson(content);
    ensure(
      isEthereumKeystore(json),
      'WRONG_FILE_KIND',
      "Expected an Ethereum wallet's keystore. An approval key cannot pay for gas.",
    );
    return readEncrypted(json.crypto ?? json.Crypto);
  };
  const crypto = readWith(path, read, '--wallet');
  const password = await readPassword(args);
  const open = (text: string) => decrypt(crypto, Buffer.from(text), progress('Unlocking the wallet'));
  // geth takes a password's bytes as they are, and ethers normalises them first.
  const normal = password.normalize('NFKC');
  return toHex(await (normal === password ? open(password) : open(password).catch(() => open(normal))));
}

export async function openWallet(args: Args, provider: Provider): Promise<Wallet> {
  ensure(
    ownEndpoint(args),
    'INVALID_ARGUMENT',
    "The inbox's relay only reads. To send, give an RPC endpoint, with --rpc or OMS_RPC_URL.",
  );
  const path = args.optional('wallet');
  const key = path ? await decryptWallet(args, path) : process.env.OMS_WALLET_KEY;
  ensure(key, 'INVALID_ARGUMENT', 'Give a wallet to pay for gas, with --wallet or OMS_WALLET_KEY.');
  let wallet: Wallet;
  try {
    wallet = new Wallet(key.trim(), provider);
  } catch {
    throw usageError('OMS_WALLET_KEY must be a private key: 64 hex digits.');
  }
  const balance = await new Connection(provider, chainOptions(args)).read(({ blockTag }) =>
    provider.getBalance(wallet.address, blockTag),
  );
  ensure(
    balance > 0n,
    'INSUFFICIENT_FUNDS',
    `The sending wallet ${wallet.address} has no ETH on this chain to pay for gas.`,
  );
  return wallet;
}

/** The registry in `--registry`, or else the shared one. */
export function registryOn(runner: ContractRunner, args: Args, params: Params): Promise<Registry> {
  return openRegistry(new Connection(runner, chainOptions(args)), args.optional('registry'), params);
}

export async function registryWithWallet(
  args: Args,
  params: Params,
): Promise<{ registry: Registry; sender: string }> {
  const wallet = await openWallet(args, await openChain(args));
  return {
    registry: await registryOn(wallet, args, params),
    sender: wallet.address,
  };
}

export function sent(receipts: readonly TransactionReceipt[], json: object, conclusion: string): Result {
  const transactions = receipts.map(({ hash, gasUsed, blockNumber }) => ({
    hash,
    gasUsed: Number(gasUsed),
    blockNumber,
  }));
  return {
    json: { ...json, transactions },
    lines: [
      ...transactions.map(
        ({ hash, gasUsed, blockNumber }) =>
          `Sent ${hash}, for ${gasUsed} gas. It is in block ${blockNumber}.`,
      ),
      conclusion,
    ],
  };
}
