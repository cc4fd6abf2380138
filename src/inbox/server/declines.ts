/** Signing takes a decline back. */
import type { Change } from './change.js';
import type { Verified } from './checks.js';
import type { Row } from './lists.js';

/** Signers are in the order of their bits. */
function addedTo(before: bigint, { set, signers }: Verified) {
  const bits = [...set.toString(2)].reverse().flatMap((bit, i) => (bit === '1' ? [1n << BigInt(i)] : []));
  return signers.filter((_, i) => ((bits[i] ?? 0n) & before) === 0n).map(({ id }) => id);
}

/**
 * Only the decliner's own post counts: anyone else could bring a signature from before the decline. A member who has
 * shared no key is taken to be the signer of a single signature by a key that nobody has shared.
 */
export async function takeBackDecline({ db, me }: Change, before: Row, verified: Verified): Promise<void> {
  const added = addedTo(BigInt(before.signers), verified);
  const keys = await db
    .selectFrom('keys')
    .select(['id', 'member'])
    .where('team', '=', me.team)
    .where((eb) => eb.or([eb('member', '=', me.name), eb('id', 'in', added)]))
    .execute();
  const isOwn = keys.some(({ id, member }) => member === me.name && added.includes(id));
  if (!isOwn && !(keys.length === 0 && added.length === 1)) return;
  await db
    .deleteFrom('declines')
    .where('team', '=', me.team)
    .where('approval', '=', before.seq)
    .where('member', '=', me.name)
    .execute();
}
