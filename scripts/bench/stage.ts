/** Gas, on Hardhat's in-process chain. Every figure is a whole transaction that starts cold. */
import type { KeyPair } from '../../src/index.js';
import { gasOf, startRegistry } from '../../test/support/chain.js';
import { fixedKey } from '../../test/support/fixtures.js';
import {
  bareFold,
  bareRoute,
  digestsOf,
  range,
  signedBy,
  type BareRoute,
} from '../../test/support/quorum-forge.js';
import { gasOfValid } from './peers.js';
import { signersOf } from './signers.js';

// With the cap lifted, a transaction that would pass it still gets its figure.
export const rules = (hardfork: string) => ({ hardfork, transactionGasCap: false });

// A stated limit spares an estimate, which runs the transaction many times.
const ROOMY = { gasLimit: 50_000_000 };

export const plainRoute = (n: number) => bareRoute(...signersOf(n).map((key) => [1, [key]] as const));

/** A new registry under one set of rules. Each function gives the gas of what it does. */
export async function stage(hardfork: string) {
  const chain = await startRegistry(rules(hardfork));
  const { contract, wallet } = chain;
  const registered = new Set<KeyPair>();
  const [digest] = digestsOf(1);

  function register(key: KeyPair): Promise<number> {
    const { publicKey, controller, proof } = key.certifiedKey;
    registered.add(key);
    return gasOf(contract.registerKey(publicKey.toHex('evm'), controller, proof, ROOMY));
  }

  /** Registers the keys that need it. The figure is for creating the route alone. */
  async function create(route: BareRoute): Promise<number> {
    for (const { key } of route.members) if (!registered.has(key)) await register(key);
    const keyIds = route.steps.flatMap((step) => step.keyIds);
    return gasOf(
      route.plain ? contract.createRoute(keyIds, ROOMY) : contract.createQuorumRoute(route.steps, ROOMY),
    );
  }

  const verify = (route: BareRoute, who = range(route.members.length)) =>
    gasOfValid(contract, 'verify', [route.id, digest, signedBy(route, digest, who)]);

  /** For each approval of a batch, with hints and without. */
  async function each(route: BareRoute, count: number) {
    const digests = digestsOf(count);
    const { hinted, folded } = bareFold(route, digests, range(route.members.length));
    const price = async (bytes: string) =>
      (await gasOfValid(contract, 'verifyBatch', [route.id, digests, bytes])) / count;
    return { hinted: await price(hinted), bare: await price(folded) };
  }

  async function strangerRevokes(): Promise<number> {
    const junk = fixedKey(1000 + registered.size, { controller: wallet.address });
    await register(junk);
    return gasOf(contract.revokeKey(junk.certifiedKey.id));
  }

  return { ...chain, register, create, verify, each, strangerRevokes };
}
