/** The public keys and routes that a team shares. */
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { LIMITS, type KeyRecord, type Me, type Page, type RouteRecord } from '../protocol.js';
import { change, type Change } from './change.js';
import type { Paging } from './input.js';
import { fetchPage } from './lists.js';
import { charge } from './quota.js';
import { isAdmin } from './members.js';
import type { Database } from './schema.js';
import type { Services } from './services.js';
import { accountOf } from './teams.js';

const keysOf = (db: Database, me: Me) =>
  db
    .selectFrom('keys')
    .innerJoin('members', (join) =>
      join.onRef('members.team', '=', 'keys.team').onRef('members.name', '=', 'keys.member'),
    )
    .select(['keys.seq', 'keys.member', 'keys.file', 'keys.former_member', 'members.secret_hash'])
    .where('keys.team', '=', me.team);

export async function shareKey(services: Services, me: Me, text: string): Promise<KeyRecord> {
  const { id, file } = await services.verifier.run(me, 'key', { file: text });
  const { team, name: member } = me;
  return change(services.db, me, async (current) => {
    const { db, seq, record } = current;
    const first = await keysOf(db, me).where('keys.id', '=', id).executeTakeFirst();
    // Anyone can share a public key, so revoking a link is how the operator frees one that was taken.
    if (first?.secret_hash) return { member: first.member, file: first.file };
    if (first) await db.deleteFrom('keys').where('team', '=', team).where('id', '=', id).execute();
    await db
      .insertInto('keys')
      .values({ team, id, seq, member, file, former_member: first?.member })
      .execute();
    // Approvals may be waiting for it already.
    await db.updateTable('turns').set({ member }).where('team', '=', team).where('key_id', '=', id).execute();
    await charge(services, current, file);
    await record({ kind: 'key shared', detail: id });
    return { member, file };
  });
}

export async function listKeys(db: Database, me: Me, paging: Paging): Promise<Page<KeyRecord>> {
  const { items, next } = await fetchPage(keysOf(db, me), paging);
  return {
    items: items.map(({ member, file, secret_hash: hash, former_member: formerMember }) => ({
      ...{ member, file },
      ...(hash === null && { hasLeft: true as const }),
      ...(formerMember !== null && { formerMember }),
    })),
    next,
  };
}

/** In a team with an account, a name stays where it is unless whoever chose it, or an admin, moves it. */
async function ensureMayName({ db, me }: Change, id: Hex, name: string): Promise<void> {
  if (!(await accountOf(db, me.team)) || (await isAdmin(db, me))) return;
  const chosen = await db
    .selectFrom('routes')
    .select(['name', 'member'])
    .where('team', '=', me.team)
    .where('member', '!=', me.name)
    .where('name', 'is not', null)
    .where((eb) => eb.or([eb('id', '=', id), eb('name', '=', name)]))
    .executeTakeFirst();
  ensure(
    !chosen,
    'NOT_ALLOWED',
    `${chosen?.member} chose the name ${chosen?.name}, and only they or an admin can change what it stands for. You can share your route without a name.`,
  );
}

/** Keeps a member's own names for a route's keys. Says whether they are new. */
async function keepLabels({ db, me, seq }: Change, id: Hex, member: string, file: string): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('route_labels')
    .values({ team: me.team, route_id: id, member, seq, file })
    .onConflict((conflict) =>
      conflict
        .columns(['team', 'route_id', 'member'])
        .doUpdateSet({ file })
        .where('route_labels.file', '!=', file),
    )
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows !== 0n;
}

/**
 * A route has one name at most. Its file and its member always go together: whoever named it, or else shared it
 * first. Another member's file that differs is kept beside it.
 *
 * @param mayRelabel Whether the member shares this file on purpose, and not as part of an approval. It then replaces
 *   the one that is credited to them, which in a database of version 1 may be another member's.
 */
export async function shareRoute(
  services: Services,
  me: Me,
  text: string,
  chosen: string | null,
  mayRelabel: boolean,
): Promise<RouteRecord> {
  const { id, file } = await services.verifier.run(me, 'route', { file: text });
  const { team, name: member } = me;
  return change(services.db, me, async (current) => {
    const { db, seq, record } = current;
    const known = await db
      .selectFrom('routes')
      .select(['name', 'member', 'file'])
      .where('team', '=', team)
      .where('id', '=', id)
      .executeTakeFirst();
    const isDisputed = known !== undefined && known.member !== member && known.file !== file;
    const isRelabelled = mayRelabel && known?.member === member && known.file !== file;
    const name = chosen ?? (isRelabelled ? known.name : null);
    if (known && !isRelabelled && (name === null || (name === known.name && file === known.file))) {
      if (isDisputed && (await keepLabels(current, id, member, file))) {
        await charge(services, current, file);
        await record({ kind: 'route shared', routeId: id });
      }
      return { routeId: id, name: known.name, member: known.member };
    }
    await charge(services, current, known?.member === member && known.file === file ? '' : file);
    if (name !== null) {
      await ensureMayName(current, id, name);
      await db
        .updateTable('routes')
        .set({ name: null })
        .where('team', '=', team)
        .where('name', '=', name)
        .execute();
    }
    // Also when the files are alike, or whoever took the name could then change the only copy.
    if (known && known.member !== member) await keepLabels(current, id, known.member, known.file);
    await db
      .insertInto('routes')
      .values({ team, id, seq, name, member, file })
      .onConflict((conflict) => conflict.columns(['team', 'id']).doUpdateSet({ name, member, file }))
      .execute();
    await record({ kind: 'route shared', routeId: id, detail: name ?? '' });
    return { routeId: id, name, member };
  });
}

export async function listLabels(db: Database, me: Me, id: Hex): Promise<{ member: string; file: string }[]> {
  const shown = await sharedRoute(db, me, id);
  const others = await db
    .selectFrom('route_labels')
    .select(['member', 'file'])
    .where('team', '=', me.team)
    .where('route_id', '=', id)
    .where('member', '!=', shown.member)
    .where('file', '!=', shown.file)
    .orderBy('seq')
    .limit(LIMITS.page - 1)
    .execute();
  return [shown, ...others];
}

export async function listRoutes(db: Database, me: Me, paging: Paging): Promise<Page<RouteRecord>> {
  const routes = db.selectFrom('routes').select(['seq', 'id', 'name', 'member']).where('team', '=', me.team);
  const { items, next } = await fetchPage(routes, paging);
  return { items: items.map(({ id, name, member }) => ({ routeId: id, name, member })), next };
}

async function sharedRoute(db: Database, me: Me, id: Hex) {
  const route = await db
    .selectFrom('routes')
    .select(['member', 'file'])
    .where('team', '=', me.team)
    .where('id', '=', id)
    .executeTakeFirst();
  ensure(route, 'NOT_FOUND', 'Your team has not shared that route.');
  return route;
}

export const routeFile = async (db: Database, me: Me, id: Hex) => (await sharedRoute(db, me, id)).file;
