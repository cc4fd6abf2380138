/** Everything that a registry charges for, under two sets of rules. */
import { contractApproval, contractBatch, foldApprovals, withHints } from '../../src/index.js';
import { gasOf, measure } from '../../test/support/chain.js';
import { evm1, strayG1 } from '../../test/support/forge.js';
import { bareRoute } from '../../test/support/quorum-forge.js';
import { skipRegistrations } from '../../test/support/scatter.js';
import { startTreasury } from '../../test/support/treasury.js';
import { BATCH } from './chart.js';
import { gas, report } from './page.js';
import { signersOf } from './signers.js';
import { plainRoute, rules, stage } from './stage.js';

type Prices = [name: string, gas: number][];

async function keysTogether(hardfork: string): Promise<Prices> {
  const { contract, ethers, register, create, verify, each, strangerRevokes } = await stage(hardfork);
  const [three, longest] = [plainRoute(3), plainRoute(256)];
  const prices: Prices = [
    ['Deploy a registry', Number((await ethers.provider.getBlock(1))?.gasUsed)],
    ['`registerKey`', await register(signersOf(1)[0])],
    ['`createRoute`, 3 signers', await create(three)],
    ['`createRoute`, 256 signers', await create(longest)],
    ['`verify`', await verify(three)],
  ];
  for (const count of [2, 8, 32, 128, 512]) {
    const { hinted, bare } = await each(three, count);
    prices.push([`\`verifyBatch\`, each of ${count}`, bare], ['The same, with hints', hinted]);
  }
  const malformed = [three.id, three.id, evm1(strayG1, strayG1, strayG1)];
  return [
    ...prices,
    ['`verify`, of a malformed point', (await measure(contract, 'verify', malformed)).total],
    ["`revokeKey`, a registry's first", await strangerRevokes()],
    ['`verify` after an unrelated revocation, 3 signers', await verify(three)],
    ['`verify` after an unrelated revocation, 256 signers', await verify(longest)],
    ['`refreshRoute`, 3 signers', await gasOf(contract.refreshRoute(three.id))],
    ['`refreshRoute`, 256 signers', await gasOf(contract.refreshRoute(longest.id))],
  ];
}

/** The dearest case: each key is in another word of the revocation bitmap. */
async function keysScattered(hardfork: string): Promise<Prices> {
  const { rpc, registry, contract, register, create, verify, strangerRevokes } = await stage(hardfork);
  for (const key of signersOf(256)) {
    await skipRegistrations(rpc, registry.address);
    await register(key);
  }
  const plain = plainRoute(256);
  const prices: Prices = [
    ['`createRoute`, 256 scattered keys', await create(plain)],
    ['`createQuorumRoute`, 171 of 256 scattered keys', await create(bareRoute([171, signersOf(256)]))],
  ];
  await strangerRevokes();
  return [
    ...prices,
    ['`verify` after an unrelated revocation, 256 scattered keys', await verify(plain)],
    ['`refreshRoute`, 256 scattered keys', await gasOf(contract.refreshRoute(plain.id))],
  ];
}

async function payments(hardfork: string): Promise<Prices> {
  const { treasury, main, payment, sign } = await startTreasury(rules(hardfork));
  const approvals = Array.from({ length: 2 + BATCH }, (_, nonce) =>
    sign(main, 'Payment', payment, { nonce }),
  );
  // The first payment creates the payee's account and the word of nonces. The later ones are typical.
  await treasury.pay(payment, contractApproval(approvals[0]));
  const batch = contractBatch(withHints(foldApprovals(main.route, approvals.slice(2))));
  return [
    ['`Treasury.pay`, in ETH', await gasOf(treasury.pay(payment, contractApproval(approvals[1])))],
    [
      `\`Treasury.payBatch\` with hints, each of ${BATCH}, to one payee`,
      (await gasOf(treasury.payBatch(Array(BATCH).fill(payment), batch))) / BATCH,
    ],
  ];
}

export async function prices(): Promise<void> {
  const rows = [['Transaction', 'Osaka', 'Amsterdam']];
  for (const part of [keysTogether, keysScattered, payments]) {
    const [osaka, amsterdam] = [await part('osaka'), await part('amsterdam')];
    rows.push(...osaka.map(([name, cost], i) => [name, gas(cost), gas(amsterdam[i][1])]));
  }
  await report(
    'Prices',
    rows,
    "The Amsterdam column is Hardhat's model, which has only part of [those rules](#amsterdam), so estimate on the chain itself. It is taken with the transaction cap lifted, because Hardhat applies the cap to state gas too.",
  );
}
