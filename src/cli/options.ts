/** The options of the commands that reach a chain. They stand apart, so that naming them loads no client. */
import type { ChainOptions } from '../chain/node/connection.js';
import type { Args, Options } from './command.js';

// An endpoint that only the environment names is a convenience, and must not hold an offline signer up.
const UNASKED_TIMEOUT_MS = 5000;

export const RPC: Options = {
  rpc: { value: 'url', help: 'The JSON-RPC endpoint. Or set OMS_RPC_URL, if it holds an API key' },
  'chain-id': { value: 'number', help: 'Refuse an endpoint on any other chain' },
  timeout: { value: 'seconds', help: 'How long to retry a request (120), and to await a transaction (600)' },
};

export const ownEndpoint = (args: Args) => args.optional('rpc') ?? process.env.OMS_RPC_URL;

export const unaskedOptions = (args: Args, asked: ChainOptions): ChainOptions =>
  Object.keys(RPC).some((option) => args.flag(option)) ? asked : { timeout: UNASKED_TIMEOUT_MS };

export const BOOK: Options = {
  book: {
    value: 'file',
    help: "A finished edition of the team's book. A link brings the book by itself",
    repeatable: true,
  },
};

export const REGISTRY: Options = {
  registry: { value: 'address', help: 'A registry of your own, in place of the shared one' },
};
