/** The options of the commands that reach a chain. They stand apart, so that naming them loads no client. */
import type { Options } from './command.js';

export const RPC: Options = {
  rpc: { value: 'url', help: 'The JSON-RPC endpoint. Or set OMS_RPC_URL, if it holds an API key' },
  'chain-id': { value: 'number', help: 'Refuse an endpoint on any other chain' },
  timeout: { value: 'seconds', help: 'How long to retry a request (120), and to await a transaction (600)' },
};

export const REGISTRY: Options = {
  registry: { value: 'address', help: 'A registry of your own, in place of the shared one' },
};
