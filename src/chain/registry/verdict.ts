/** A registry's answer about an approval or a batch, with the reason for a "no". */
import type { Approval } from '../../approval/approval.js';
import { Batch } from '../../approval/batch.js';
import { labelWithId } from '../../approval/turn.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { escapeText } from '../../base/text.js';
import { listed } from '../../review/words.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import type { Registry, RegistryStatus } from './registry.js';

export interface ChainVerdict {
  readonly valid: boolean;
  readonly routeStatus: RegistryStatus;
  /** The ids of the keys that signed it and have been revoked since. One is enough to kill it. */
  readonly revokedSigners: readonly string[];
  readonly summary: string;
}

/** Why no further signature can save an approval, if none can. */
export function whyDead(routeStatus: RegistryStatus, revoked: readonly CertifiedKey[]): string | undefined {
  if (routeStatus === 'unknown')
    return IN_TERMINAL
      ? 'the route has not been published there'
      : 'the route has not been registered on this network';
  if (routeStatus === 'revoked')
    return 'a key on the route has been revoked, and the route cannot do without it. It needs a new route';
  if (revoked.length === 0) return undefined;
  return `it was signed by ${listed(revoked.map(labelWithId))}, and a key that has been revoked no longer counts. The route still works: ${IN_TERMINAL ? 'start it again, with oms request --restart' : 'choose "Start again"'}, and have others sign`;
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
  const reason =
    whyDead(routeStatus, revoked) ?? 'the route is live, but the signature is unfinished or invalid';
  const summary = escapeText(`The registry refuses it: ${reason}.`);
  return { valid, routeStatus, revokedSigners: revoked.map(({ id }) => id), summary };
}
