/** Quorum routes, revocation and hints, against their targets and beside a Safe of the same threshold. */
import { bareRoute, range } from '../../test/support/quorum-forge.js';
import { against, gas, report } from './page.js';
import { peersOn } from './peers.js';
import { signersOf } from './signers.js';
import { plainRoute, stage } from './stage.js';

export async function targets(): Promise<void> {
  const { wallet, create, verify, each, strangerRevokes } = await stage('osaka');
  const { safe } = peersOn(wallet);
  const rows = [['Transaction', 'Gas', 'Target', 'Safe 1.5 (no order)']];
  const add = (name: string, cost: number, target: number, peer?: number) =>
    rows.push([name, gas(cost), against(cost, target, gas), peer === undefined ? '' : gas(peer)]);

  const [three, hundred] = [plainRoute(3), plainRoute(100)];
  for (const route of [three, hundred]) await create(route);
  add('`verify`, plain route of 3', await verify(three), 198_000, await safe(3, 1));

  const keys = signersOf(100);
  const office = bareRoute([1, keys.slice(0, 2)], [2, keys.slice(2, 5)], [1, keys.slice(5, 7)]);
  for (const [name, route, who, target] of [
    ['1 of 2, then 2 of 3, then 1 of 2', office, [1, 2, 3, 6], 218_000],
    ['95 of 100', bareRoute([95, keys]), range(95), 240_000],
    ['67 of 100', bareRoute([67, keys]), range(67), 375_000],
  ] as const) {
    const size = route.members.length;
    add(`\`createQuorumRoute\`, ${name}`, await create(route), 230_000 + 27_000 * size);
    add(`\`verify\`, ${name}`, await verify(route, [...who]), target, await safe(who.length, 1, size));
  }

  for (const [count, target] of [
    [32, 17_500],
    [128, 11_000],
  ]) {
    const name = `\`verifyBatch\` with hints, 3 signers, each of ${count}`;
    add(name, (await each(three, count)).hinted, target, (await safe(3, count)) / count);
  }

  await strangerRevokes();
  const name = "`verify`, plain route of 100, after a stranger's revocation";
  add(name, await verify(hundred), 202_000, await safe(100, 1));

  await report('Targets', rows, 'The target for `createQuorumRoute` is 230,000 plus 27,000 a key.');
}
