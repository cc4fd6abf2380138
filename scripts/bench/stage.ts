/** Gas, on Hardhat's in-process chain. Every figure is a whole transaction that starts cold. */
import {
  contractApproval,
  contractBatch,
  createRoute,
  evmSignature,
  foldApprovals,
  type KeyPair,
} from '../../src/index.js';
import { manyApprovals } from '../../test/support/batch.js';
import { gasOf, measure, startRegistry, TRANSACTION_CAP } from '../../test/support/chain.js';
import { fixedKey, keysOf, params } from '../../test/support/fixtures.js';
import { evm1, strayG1 } from '../../test/support/forge.js';
import { startTreasury } from '../../test/support/treasury.js';
import { gasOfValid, peersOn } from './peers.js';

export const SIGNERS = [1, 2, 3, 5, 10, 25, 50, 100, 256];
export const BATCH = 32;

/** Gas for each approval, by number of signers. It stops where a transaction would pass the cap. */
export type Series = Record<'ours' | 'safe' | 'ecdsa' | 'bls', number[]>;

// With the cap lifted, a transaction that would pass it still gets its figure.
const rules = (hardfork: string) => ({ hardfork, transactionGasCap: false });

async function stage(signers: KeyPair[], hardfork: string) {
  const chain = await startRegistry(rules(hardfork));
  const { registry, contract } = chain;

  async function publish(n: number) {
    const members = signers.slice(0, n);
    const route = createRoute(params, keysOf(members));
    const receipts = (await registry.publishRoute(route)).map(({ gasUsed }) => Number(gasUsed));
    const [approval] = manyApprovals(route, members, 1);
    return {
      route,
      receipts,
      verify: () => gasOfValid(contract, 'verify', [route.id, approval.digest, evmSignature(approval)]),
      async each(count: number) {
        const { digests, folded } = foldApprovals(route, manyApprovals(route, members, count));
        return (await gasOfValid(contract, 'verifyBatch', [route.id, digests, folded.toHex('evm')])) / count;
      },
    };
  }
  return { ...chain, publish };
}

export async function compareWithPeers(signers: KeyPair[]): Promise<{ single: Series; batch: Series }> {
  const { wallet, publish } = await stage(signers, 'osaka');
  const peers = peersOn(wallet);
  const [single, batch] = [1, BATCH].map((): Series => ({ ours: [], safe: [], ecdsa: [], bls: [] }));
  const bls = [await peers.bls(1), (await peers.bls(BATCH)) / BATCH];
  for (const n of SIGNERS) {
    const ours = await publish(n);
    single.ours.push(await ours.verify());
    batch.ours.push(await ours.each(BATCH));
    single.bls.push(bls[0]);
    batch.bls.push(bls[1]);
    for (const peer of ['safe', 'ecdsa'] as const) {
      single[peer].push(await peers[peer](n, 1));
      if (single[peer].at(-1)! * BATCH < TRANSACTION_CAP)
        batch[peer].push((await peers[peer](n, BATCH)) / BATCH);
    }
  }
  return { single, batch };
}

/** Everything that a registry charges for, under one set of rules. */
export async function priceList(signers: KeyPair[], hardfork: string): Promise<Map<string, number>> {
  const { registry, contract, wallet, ethers, publish } = await stage(signers, hardfork);
  const prices = new Map([['Deploy a registry', Number((await ethers.provider.getBlock(1))?.gasUsed)]]);
  const [three, longest] = [await publish(3), await publish(256)];
  prices.set('`registerKey`', three.receipts[0]);
  prices.set('`createRoute`, 3 signers', three.receipts.at(-1)!);
  prices.set('`createRoute`, 256 signers', longest.receipts.at(-1)!);
  prices.set('`verify`', await three.verify());
  for (const count of [2, 8, 32, 128, 512])
    prices.set(`\`verifyBatch\`, each of ${count}`, await three.each(count));
  const malformed = [three.route.id, three.route.id, evm1(strayG1, strayG1, strayG1)];
  prices.set('`verify`, of a malformed point', (await measure(contract, 'verify', malformed)).total);

  const junk = fixedKey(999, { controller: wallet.address }).certifiedKey;
  await registry.registerKey(junk);
  prices.set("`revokeKey`, a registry's first", await gasOf(contract.revokeKey(junk.id)));
  prices.set('`verify` after an unrelated revocation, 3 signers', await three.verify());
  prices.set('`verify` after an unrelated revocation, 256 signers', await longest.verify());
  prices.set('`refreshRoute`, 3 signers', await gasOf(contract.refreshRoute(three.route.id)));
  prices.set('`refreshRoute`, 256 signers', await gasOf(contract.refreshRoute(longest.route.id)));

  const { treasury, main, payment, sign } = await startTreasury(rules(hardfork));
  const approvals = Array.from({ length: 2 + BATCH }, (_, nonce) =>
    sign(main, 'Payment', payment, { nonce }),
  );
  // The first payment creates the payee's account and the word of nonces. The later ones are typical.
  await treasury.pay(payment, contractApproval(approvals[0]));
  prices.set('`Treasury.pay`, in ETH', await gasOf(treasury.pay(payment, contractApproval(approvals[1]))));
  const batch = contractBatch(foldApprovals(main.route, approvals.slice(2)));
  prices.set(
    `\`Treasury.payBatch\`, each of ${BATCH}, to one payee`,
    (await gasOf(treasury.payBatch(Array(BATCH).fill(payment), batch))) / BATCH,
  );
  return prices;
}
