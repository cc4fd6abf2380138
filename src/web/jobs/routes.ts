/** The jobs on a team's routes. */
import { createRoute } from '../../approval/route.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import type { Connection } from '../../chain/node/connection.js';
import { openRegistry } from '../../chain/registry/open.js';
import type { RegistryStatus } from '../../chain/registry/registry.js';
import { decodeFile } from '../../files/formats.js';
import { describePerson } from '../../review/review.js';
import { standardParams } from '../../schemes/params.js';
import { describeChange } from './examine.js';
import type { Host, Reader } from './inputs.js';
import { showOrder, teamFacts } from './names.js';
import { openInbox, openTeam } from './team.js';

type OfRoute = Reader & { readonly routeId: string };

/** One of the account's, which the inbox may never have carried, or else a shared one. */
async function findRoute({ sources, routeId }: OfRoute, host: Host) {
  const team = await openTeam(sources, host);
  const survey = await team.known();
  const own = survey.standing?.routes.find(({ id }) => id === routeId);
  const found =
    own && team.vouchesFor(own.id) ? { route: own, routeChange: undefined } : await team.inbox.route(routeId);
  return { ...found, team, facts: teamFacts(sources, survey) };
}

/** The inbox chooses which route a name stands for, so only one that the member has accepted goes to a chain. */
export async function acceptedRoute(input: OfRoute, host: Host) {
  const { route, routeChange } = await findRoute(input, host);
  ensure(
    !routeChange,
    'ROUTE_CHANGED',
    'You have not accepted this route. Open it under Team, and check it first.',
  );
  return route;
}

/** A chain with no registry has no routes. */
export async function statusOf(routeId: string, connection: Connection): Promise<RegistryStatus> {
  try {
    return await (await openRegistry(connection, undefined, standardParams)).routeStatus(routeId);
  } catch (error) {
    if (error instanceof OrderedMultisigError && error.code === 'NOT_A_REGISTRY') return 'unknown';
    throw error;
  }
}

export const routeJobs = {
  async readRoute(input: OfRoute, host: Host) {
    const { route, routeChange, team, facts } = await findRoute(input, host);
    const steps = route.steps.flatMap(({ keys }, i) =>
      keys.map((key) => ({ step: i + 1, ...describePerson(key, facts) })),
    );
    const labels = facts.book ? [] : await team.inbox.labels(route).catch(() => []);
    const connection = await team.connect().then(
      (chain) => chain.connection,
      () => undefined,
    );
    return {
      steps,
      quorums: route.steps.map(({ quorum }) => quorum),
      order: showOrder(route, facts),
      labels: labels.map(({ member, isSame }) => ({ member, isSame })),
      change: describeChange(routeChange, facts),
      status: connection && (await statusOf(route.id, connection)),
    };
  },

  async acceptRoute({ sources, routeId }: OfRoute, host: Host) {
    const inbox = await openInbox(sources, host);
    inbox.pin((await inbox.route(routeId)).route);
  },

  /** It takes the keys that were on the screen, and does not ask the inbox for them again. */
  async shareRoute(
    input: Reader & { name: string; steps: { quorum: number; files: string[] }[] },
    host: Host,
  ) {
    const steps = input.steps.map(({ quorum, files }) => ({
      quorum,
      keys: files.map((file) => decodeFile('key', file)),
    }));
    const route = createRoute(standardParams, steps);
    await (await openInbox(input.sources, host)).shareRoute(route, input.name);
    return route.id;
  },
};
