/** The team's chain, on the inbox's word. */
import { isRecord } from '../../files/json.js';
import { textOf } from './items.js';
import type { Transport } from './transport.js';

/** An EIP-1193 provider that only reads. */
export interface Relay {
  request(args: { readonly method: string; readonly params?: unknown }): Promise<unknown>;
}

export function relayOf(transport: Transport): Relay {
  return {
    async request({ method, params = [] }) {
      if (method === 'eth_accounts') return [];
      const { result, error } = await transport.json('relay', { method, params });
      if (!isRecord(error)) return result;
      throw Object.assign(new Error(textOf(error.message)), { code: error.code, data: error.data });
    },
  };
}
