/** A registry's answer about an approval or a batch, with the reason for a "no". */
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { listKeys } from '../approval/turn.js';
import { escapeText } from '../base/text.js';
import { accountOf } from '../typed-data/nested.js';
import type { Registry, RegistryStatus } from './registry.js';

export interface ChainVerdict {
  readonly valid: boolean;
  readonly routeStatus: RegistryStatus;
  /** The ids of the keys that signed it and have been revoked since. One is enough to kill it. */
  readonly revokedSigners: readonly string[];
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

export async function askRegistry(registry: Registry, signed: Approval | Batch): Promise<ChainVerdict> {
  const valid = await (signed instanceof Batch ? registry.verifyBatch(signed) : registry.verify(signed));
  if (valid) {
    const whose = signed.route.isPlain ? 'on the route' : 'that signed';
    const summary = `The registry accepts it, and no key ${whose} is revoked.`;
    return { valid, routeStatus: 'active', revokedSigners: [], summary };
  }

  const routeStatus = await registry.routeStatus(signed.route);
  const revoked = await registry.revokedSigners(signed);
  const reason = {
    unknown: 'the route has not been published there',
    revoked: 'a key on the route has been revoked, and the route cannot do without it. It needs a new route',
    active:
      revoked.length > 0
        ? `it was signed by ${listKeys(revoked)}, and a key that has been revoked no longer counts. The route still works: start it again, with oms request --restart, and have others sign`
        : 'the route is live, but the signature is unfinished or invalid',
  }[routeStatus];
  const summary = escapeText(`The registry refuses it: ${reason}.`);
  return { valid, routeStatus, revokedSigners: revoked.map(({ id }) => id), summary };
}
