/** A registry's answer about an approval or a batch, with the reason for a "no". */
import type { Provider } from 'ethers';
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { accountOf } from '../typed-data/nested.js';
import { connectRegistry } from './connect.js';
import type { ChainOptions } from './connection.js';
import type { RegistryStatus } from './registry.js';

export interface ChainVerdict {
  readonly valid: boolean;
  readonly routeStatus: RegistryStatus;
  readonly summary: string;
}

/**
 * The chains that the typed data is for, where it says. Another chain's registry could miss a revocation.
 * An ERC-7739 account asks the registry of its own chain, whichever chain the app names.
 */
export function chainIdsOf(signed: Approval | Batch): (string | undefined)[] {
  return (signed instanceof Batch ? signed.requests : [signed]).map(
    ({ typedData }) => typedData && (accountOf(typedData) ?? typedData.domain).chainId,
  );
}

export async function askRegistry(
  provider: Provider,
  address: string,
  signed: Approval | Batch,
  options?: ChainOptions,
): Promise<ChainVerdict> {
  const registry = await connectRegistry(provider, address, signed.route.params, options);
  const routeStatus = await registry.routeStatus(signed.route);
  const valid = await (signed instanceof Batch ? registry.verifyBatch(signed) : registry.verify(signed));
  const reason = {
    unknown: 'the route has not been published there',
    revoked: 'a key on the route has been revoked',
    active: 'the route is live, but the signature is unfinished or invalid',
  }[routeStatus];
  const summary = valid
    ? 'The registry accepts it, and no key on the route is revoked.'
    : `The registry refuses it: ${reason}.`;
  return { valid, routeStatus, summary };
}
