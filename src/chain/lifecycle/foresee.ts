/** A simulation of what executing a request would do. It adds to a review, so no fault of an endpoint stops one. */
import type { Approval } from '../../approval/approval.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { OrderedMultisigError } from '../../base/errors.js';
import { runsCalls } from '../../review/effects.js';
import { plansOf } from '../../review/meaning.js';
import type { Outcome, Simulation } from '../../review/outcome.js';
import { simulate } from '../calls/simulation.js';
import { Connection } from '../node/connection.js';
import { consumerOf } from './consumers.js';
import { endOf } from './state.js';

const PATIENCE_MS = 10_000;

async function outcomeOf(connection: Connection, requests: readonly Approval[]): Promise<Outcome> {
  const attempts = requests.flatMap((request) => consumerOf(request).attempt ?? []);
  const holder = attempts[0]?.holder;
  if (!holder || attempts.length < requests.length || attempts.some((each) => each.holder !== holder))
    return { unchecked: 'it is not a list of plain calls from one account' };
  if (plansOf(requests).some(({ actions }) => actions.some(({ kind }) => kind === 'forbidden')))
    return { unchecked: 'one of its calls will be refused' };

  const outcome = await simulate(connection, { holder, calls: attempts.flatMap(({ calls }) => calls) });
  // Asked afterwards, so that one which is executed in between is not shown as if it would happen again.
  for (const request of requests) {
    if (await endOf(connection, request)) return { unchecked: 'it has been used, or can no longer be' };
  }
  return outcome;
}

/** Nothing, if none of the requests runs any calls. */
export async function foresee(
  { provider, retryTime }: Connection,
  requests: readonly Approval[],
): Promise<Simulation | undefined> {
  if (!requests.some(runsCalls)) return undefined;
  const connection = new Connection(provider, { timeout: Math.min(retryTime, PATIENCE_MS) });
  const outcome = await outcomeOf(connection, requests).catch((error: unknown) => {
    if (!(error instanceof OrderedMultisigError)) throw error;
    return {
      unchecked: IN_TERMINAL
        ? 'your RPC could not simulate it (eth_simulateV1)'
        : 'the network provider could not simulate it',
    };
  });
  return { ...outcome, digests: requests.map(({ digest }) => digest) };
}
