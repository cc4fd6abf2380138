/** The public keys and routes that a team shares. */
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import type { KeyRecord, Me, Page, RouteRecord } from '../protocol.js';
import { change } from './change.js';
import { pageOf, type Paging } from './input.js';
import { charge } from './quota.js';
import type { Database } from './schema.js';
import type { Services } from './services.js';

export async function shareKey(services: Services, me: Me, text: string): Promise<KeyRecord> {
  const { id, file } = await services.verifier.run(me, 'key', { file: text });
  const { team, name: member } = me;
  return change(services.db, me, async (current) => {
    const { db, seq, record } = current;
    const first = await db
      .selectFrom('keys')
      .innerJoin('members', (join) =>
        join.onRef('members.team', '=', 'keys.team').onRef('members.name', '=', 'keys.member'),
      )
      .select(['keys.member', 'keys.file', 'members.secret_hash'])
      .where('keys.team', '=', team)
      .where('keys.id', '=', id)
      .executeTakeFirst();
    // Anyone can share a public key, so revoking a link is how the operator frees one that was taken.
    if (first?.secret_hash) return { member: first.member, file: first.file };
    if (first) await db.deleteFrom('keys').where('team', '=', team).where('id', '=', id).execute();
    await db.insertInto('keys').values({ team, id, seq, member, file }).execute();
    // Approvals may be waiting for it already.
    await db.updateTable('turns').set({ member }).where('team', '=', team).where('key_id', '=', id).execute();
    await charge(services, current, file);
    await record({ kind: 'key shared', detail: id });
    return { member, file };
  });
}

export async function listKeys(db: Database, me: Me, { before, limit }: Paging): Promise<Page<KeyRecord>> {
  const rows = await db
    .selectFrom('keys')
    .select(['seq', 'member', 'file'])
    .where('team', '=', me.team)
    .where('seq', '<', before)
    .orderBy('seq', 'desc')
    .limit(limit + 1)
    .execute();
  const { items, next } = pageOf(rows, limit);
  return { items: items.map(({ member, file }) => ({ member, file })), next };
}

/** A route keeps its first file. It has one name at most, and its member is whoever gave it that. */
export async function shareRoute(
  services: Services,
  me: Me,
  text: string,
  name: string | null,
): Promise<RouteRecord> {
  const { id, file } = await services.verifier.run(me, 'route', { file: text });
  const { team, name: member } = me;
  return change(services.db, me, async (current) => {
    const { db, seq, record } = current;
    const known = await db
      .selectFrom('routes')
      .select(['name', 'member'])
      .where('team', '=', team)
      .where('id', '=', id)
      .executeTakeFirst();
    if (known && (name === null || name === known.name)) return { routeId: id, ...known };
    if (name !== null)
      await db
        .updateTable('routes')
        .set({ name: null })
        .where('team', '=', team)
        .where('name', '=', name)
        .execute();
    await db
      .insertInto('routes')
      .values({ team, id, seq, name, member, file })
      .onConflict((conflict) => conflict.columns(['team', 'id']).doUpdateSet({ name, member }))
      .execute();
    await charge(services, current, known ? '' : file);
    await record({ kind: 'route shared', routeId: id, detail: name ?? '' });
    return { routeId: id, name, member };
  });
}

export async function listRoutes(
  db: Database,
  me: Me,
  { before, limit }: Paging,
): Promise<Page<RouteRecord>> {
  const rows = await db
    .selectFrom('routes')
    .select(['seq', 'id', 'name', 'member'])
    .where('team', '=', me.team)
    .where('seq', '<', before)
    .orderBy('seq', 'desc')
    .limit(limit + 1)
    .execute();
  const { items, next } = pageOf(rows, limit);
  return { items: items.map(({ id, name, member }) => ({ routeId: id, name, member })), next };
}

export async function routeFile(db: Database, me: Me, id: Hex): Promise<string> {
  const route = await db
    .selectFrom('routes')
    .select('file')
    .where('team', '=', me.team)
    .where('id', '=', id)
    .executeTakeFirst();
  ensure(route, 'NOT_FOUND', 'Your team has not shared that route.');
  return route.file;
}
