/** Plain routes beside the peers: two tables, and the chart. */
import { writeFileSync } from 'node:fs';
import { TRANSACTION_CAP } from '../../test/support/chain.js';
import { BATCH, drawChart, NAMES, SIGNERS, type Series } from './chart.js';
import { gas, report } from './page.js';
import { peersOn } from './peers.js';
import { plainRoute, stage } from './stage.js';

async function compareWithPeers(): Promise<{ single: Series; batch: Series }> {
  const { wallet, create, verify, each } = await stage('osaka');
  const peers = peersOn(wallet);
  const [single, batch] = [1, BATCH].map((): Series => ({ ours: [], safe: [], ecdsa: [], bls: [] }));
  const bls = [await peers.bls(1), (await peers.bls(BATCH)) / BATCH];
  for (const n of SIGNERS) {
    const route = plainRoute(n);
    await create(route);
    single.ours.push(await verify(route));
    batch.ours.push((await each(route, BATCH)).hinted);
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

/** The fewest signers at which a peer costs more than we do, reading linearly between the measured sizes. */
function crossover({ ours, ...peers }: Series, peer: 'safe' | 'ecdsa'): number {
  const gaps = peers[peer].map((cost, i) => cost - ours[i]);
  const i = gaps.findIndex((gap) => gap > 0);
  return i === 0
    ? 1
    : Math.ceil(SIGNERS[i] - (gaps[i] * (SIGNERS[i] - SIGNERS[i - 1])) / (gaps[i] - gaps[i - 1]));
}

export async function comparison(): Promise<void> {
  const measured = await compareWithPeers();
  const keys = Object.keys(NAMES) as (keyof Series)[];
  for (const [name, series] of [
    ['One approval', measured.single],
    ['Batches', measured.batch],
  ] as const) {
    await report(
      name,
      [
        ['Signers', ...Object.values(NAMES)],
        ...SIGNERS.map((n, i) => [`${n}`, ...keys.map((key) => gas(series[key][i]))]),
      ],
      `We cost less than the Safe from ${crossover(series, 'safe')} signers, and less than ordered ECDSA from ${crossover(series, 'ecdsa')}.`,
    );
  }
  writeFileSync('docs/gas.svg', drawChart(measured));
}
