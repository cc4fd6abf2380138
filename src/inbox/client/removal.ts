/** What is left to do when a person leaves. Revoking their link takes nothing from their key: only the chain can. */
import type { Route } from '../../approval/route.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { appointedRoutes } from '../../chain/lifecycle/appointed.js';
import { Connection, type ChainOptions } from '../../chain/node/connection.js';
import type { Runner } from '../../chain/node/runner.js';
import { openRegistry } from '../../chain/registry/open.js';
import type { RegistryStatus } from '../../chain/registry/registry.js';
import { readHash, type BytesLike, type Hex } from '../../curve/bytes.js';
import type { TeamAccount } from '../../requests/team-account.js';
import { standardParams } from '../../schemes/params.js';
import type { MemberRecord, RouteRecord } from '../protocol.js';
import type { InboxItem } from './items.js';
import type { SharedKey } from './members.js';

export interface RemovalOptions extends ChainOptions {
  /** Your own endpoint. Without one, a removal is never finished. */
  readonly provider?: Runner | undefined;
  /** The person's keys, in place of those that the inbox lists for them. */
  readonly keyIds?: readonly BytesLike[] | undefined;
}

export interface Removal {
  /** A status is the registry's, if a chain was asked. */
  readonly keys: readonly { readonly keyId: Hex; readonly status: RegistryStatus | undefined }[];
  /** Every route that holds one of them, of those that are shared or that the account has appointed. */
  readonly routes: readonly {
    readonly routeId: Hex;
    readonly name: string | null;
    readonly isAppointed: boolean;
  }[];
  /** The open items on those routes, and those that the person asked for. */
  readonly items: readonly InboxItem[];
  /** The members whose links the person made, and could still use. */
  readonly invited: readonly string[];
  /** What is still to be done, for people. */
  readonly remaining: readonly string[];
  readonly isFinished: boolean;
}

/** What an inbox says of a team. */
export interface Team {
  readonly account: TeamAccount | undefined;
  readonly members: readonly MemberRecord[];
  readonly keys: readonly SharedKey[];
  readonly routes: readonly RouteRecord[];
  readonly open: { readonly items: readonly InboxItem[]; readonly rejected: readonly { id: string }[] };
  readonly load: (routeId: Hex) => Promise<Route>;
}

/** An appointed route is loaded from the chain, as the inbox may never have carried it. */
async function askChain(connection: Connection, account: TeamAccount | undefined, keyIds: readonly Hex[]) {
  const routeIds = account ? await appointedRoutes(connection, account) : [];
  const registry = await openRegistry(connection, undefined, standardParams);
  return {
    appointed: await Promise.all(routeIds.map((id) => registry.loadRoute(id))),
    statuses: await Promise.all(keyIds.map((id) => registry.keyStatus(id))),
  };
}

const holds = (route: Route, keyIds: readonly Hex[]) => route.keys.some(({ id }) => keyIds.includes(id));

export async function checkRemoval(team: Team, given: string, options: RemovalOptions): Promise<Removal> {
  const name = typeof given === 'string' ? escapeText(given.normalize()) : undefined;
  const member = team.members.find((each) => each.name === name);
  ensure(member, 'NOT_FOUND', 'The team has no member of that name.');
  const keyIds =
    options.keyIds?.map((id) => readHash(id, 'A key id')) ??
    team.keys.filter((each) => each.member === name || each.formerMember === name).map(({ key }) => key.id);

  const chain =
    options.provider && (await askChain(new Connection(options.provider, options), team.account, keyIds));
  const keys = keyIds.map((keyId, i) => ({ keyId, status: chain?.statuses[i] }));
  const live = keys.filter(({ status }) => status !== 'revoked').map(({ keyId }) => keyId);
  const appointed = chain?.appointed ?? [];

  const known = new Map(appointed.map((route) => [route.id, route]));
  for (const { routeId } of team.routes)
    if (!known.has(routeId)) known.set(routeId, await team.load(routeId));
  const routes = [...known.values()]
    .filter((route) => holds(route, keyIds))
    .map((route) => ({
      routeId: route.id,
      name: team.routes.find(({ routeId }) => routeId === route.id)?.name ?? null,
      isAppointed: appointed.includes(route),
    }));
  const items = team.open.items.filter(
    ({ approval, requester }) => holds(approval.route, keyIds) || requester === name,
  );

  const remaining = [
    member.link !== 'revoked' && 'Their link is not revoked. An admin or the operator can do that.',
    keyIds.length === 0 &&
      (IN_TERMINAL
        ? 'The inbox knows no key of theirs. Give its id.'
        : 'The inbox knows no key of theirs, so no route could be checked.'),
    !chain &&
      (IN_TERMINAL
        ? 'No chain was asked. Give an endpoint of your own.'
        : 'The network was not asked, so nothing shows that their key is harmless.'),
    ...appointed
      .filter((route) => holds(route, live))
      .map(({ id }) => `The account still has route ${id}. Replace it, or have their key revoked.`),
    // With no account's routes to go by, only a revocation shows that a key is harmless.
    ...(chain && appointed.length === 0 ? live : []).map(
      (id) => `Key ${id} is not revoked, and the team has no account with a route to check.`,
    ),
    ...items
      .filter(({ approval }) => holds(approval.route, live))
      .map(({ id }) => `Approval ${id} is open on a route that holds their key. Cancel it, and withdraw it.`),
    ...team.open.rejected.map(({ id }) => `Approval ${id} is open, and could not be checked.`),
  ].filter((line) => line !== false);
  const invited = team.members
    .filter(({ invitedBy, link }) => invitedBy === name && (link === 'active' || link === 'unopened'))
    .map((each) => each.name);
  return { keys, routes, items, invited, remaining, isFinished: remaining.length === 0 };
}
