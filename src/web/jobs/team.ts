/** The jobs on a team's keys and routes. */
import { createRoute } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { deployRegistry } from '../../chain/registry/open.js';
import type { OwnerBatch } from '../../chain/safe/owner-batch.js';
import { connectSafe } from '../../chain/safe/safe.js';
import { namesOn } from '../../files/address-book.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { encodeCalls } from '../../files/transaction-builder.js';
import { readOwnerCalls } from '../../review/reading.js';
import { describeKey } from '../../review/review.js';
import { standardParams } from '../../schemes/params.js';
import { connect, openWallet, PATIENCE } from './chain.js';
import type { Endpoint, Host, Sources } from './inputs.js';
import { describeChange, openInbox, type Access } from './access.js';

type About = Access & { readonly routeId: string };

export function forOwners(
  batch: OwnerBatch,
  { addressBook = [] }: Sources,
  warnings: readonly string[] = [],
) {
  const chainId = String(batch.chainId);
  const reading = readOwnerCalls(batch.safe, chainId, batch.calls, { names: namesOn(addressBook, chainId) });
  const { name, powers } = batch;
  return {
    name: name.replace(/:.*/, ''),
    file: encodeCalls(batch),
    reading,
    powers,
    warnings: [...powers.warnings, ...warnings],
  };
}

/** The inbox chooses which route a name stands for, so only one that the member has accepted goes to a chain. */
async function acceptedRoute(input: About, host: Host) {
  const { route, routeChange } = await (await openInbox(input, host)).route(input.routeId);
  ensure(!routeChange, 'ROUTE_CHANGED', `${routeChange?.summary} Accept it first.`);
  return route;
}

export const teamJobs = {
  /** `round` only tells one look from the next. */
  async teamKeys(input: Access & { round: number }, host: Host) {
    const keys = await (await openInbox(input, host)).keys();
    return keys
      .reverse()
      .map(({ key, ...whose }) => ({ ...whose, ...describeKey(key), file: encodeFile(key) }));
  },

  async teamRoutes(input: Access & { round: number }, host: Host) {
    return (await openInbox(input, host)).routes();
  },

  async readRoute(input: About & { round: number }, host: Host) {
    const inbox = await openInbox(input, host);
    const { route, routeChange } = await inbox.route(input.routeId);
    const labels = (await inbox.labels(route)).map(({ member, isSame }) => ({ member, isSame }));
    const steps = route.steps.map(({ quorum, keys }) => ({ quorum, keys: keys.map(describeKey) }));
    return { steps, labels, change: describeChange(routeChange) };
  },

  async acceptRoute(input: About, host: Host) {
    const inbox = await openInbox(input, host);
    inbox.pin((await inbox.route(input.routeId)).route);
  },

  /** It takes the keys that were on the screen, and does not ask the inbox for them again. */
  async shareRoute(
    input: Access & { name: string; steps: { quorum: number; files: string[] }[] },
    host: Host,
  ) {
    const steps = input.steps.map(({ quorum, files }) => ({
      quorum,
      keys: files.map((file) => decodeFile('key', file)),
    }));
    const route = createRoute(standardParams, steps);
    await (await openInbox(input, host)).shareRoute(route, input.name);
    return route.id;
  },

  /** On the reader's chain, or else on the wallet's. */
  async publishRoute(input: About & Sources, host: Host) {
    const route = await acceptedRoute(input, host);
    const { chainId } = await (await connect(undefined, input.endpoint ?? 'wallet', host)).getNetwork();
    const wallet = await openWallet(String(chainId), host);
    host
      .progress('Deploying any shared contract that is missing. Confirm each in your wallet')
      .onProgress?.(0, 1);
    const registry = await deployRegistry(wallet);
    const publishing = host.progress('Publishing the keys and the route. Confirm each in your wallet');
    publishing.onProgress?.(0, 1);
    await registry.publishRoute(route, publishing);
    return String(chainId);
  },

  async appointRoute(input: About & Sources & { endpoint: Endpoint; safe: string }, host: Host) {
    const route = await acceptedRoute(input, host);
    const options = { ...PATIENCE, addressBook: input.addressBook };
    const safe = await connectSafe(await connect(undefined, input.endpoint, host), input.safe, options);
    if (!(await safe.rules()).isEnabled) return forOwners(await safe.owners.addModule(route), input);
    const batch = await safe.owners.replaceRoute(route);
    return forOwners(batch, input, [
      ...batch.joining.map(({ id }) => `Key ${id} joins the Safe's main route.`),
      ...batch.leaving.map(({ id }) => `Key ${id} leaves the Safe's main route.`),
      ...batch.stillOn.map((id) => `A key that leaves is still on route ${id}, which has a limit.`),
    ]);
  },
};
