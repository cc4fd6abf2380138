// Measures, prints, and rewrites the figures in docs/performance.md and the chart in docs/gas.svg.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { format, resolveConfig } from 'prettier';
import { fixedKey } from '../../test/support/fixtures.js';
import { drawChart, NAMES } from './chart.js';
import { compareWithPeers, priceList, SIGNERS, type Series } from './gas.js';
import { timeRatios } from './time.js';

const PAGE = 'docs/performance.md';
const style = { ...(await resolveConfig(PAGE)), parser: 'markdown' };
let page = readFileSync(PAGE, 'utf8');

const gas = (value?: number) =>
  value === undefined ? 'over the cap' : Math.round(value).toLocaleString('en-US');

/** Prints a table, and puts it between the page's two markers of that name. */
async function report(name: string, [head, ...rows]: string[][], footnote: string): Promise<void> {
  const lines = [head, head.map((_, i) => (i === 0 ? '---' : '---:')), ...rows].map(
    (row) => `| ${row.join(' | ')} |`,
  );
  const section = await format(`${lines.join('\n')}\n\n${footnote}`, style);
  console.log(`${name}\n\n${section}`);
  page = page.replace(
    new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`),
    (_, open, close) => `${open}\n\n${section}\n${close}`,
  );
}

/** The fewest signers at which a peer costs more than we do, reading linearly between the measured sizes. */
function crossover({ ours, ...peers }: Series, peer: 'safe' | 'ecdsa'): number {
  const gaps = peers[peer].map((cost, i) => cost - ours[i]);
  const i = gaps.findIndex((gap) => gap > 0);
  return i === 0
    ? 1
    : Math.ceil(SIGNERS[i] - (gaps[i] * (SIGNERS[i] - SIGNERS[i - 1])) / (gaps[i] - gaps[i - 1]));
}

console.log('This takes about five minutes. Leave the machine idle until the first table.\n');
const signers = Array.from({ length: 256 }, (_, n) => fixedKey(n));

const ratios = await timeRatios(signers);
await report(
  'Time',
  [
    ['Ratio', 'Measured', 'Target', 'Medians'],
    ...ratios.map(({ name, ratio, target, sides }) => [
      name,
      ratio.toFixed(2),
      `≤ ${target}${ratio > target ? ', **missed**' : ''}`,
      sides,
    ]),
  ],
  `Measured on ${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}.`,
);

const comparison = await compareWithPeers(signers);
for (const [name, series] of [
  ['One approval', comparison.single],
  ['Batches', comparison.batch],
] as const) {
  const keys = Object.keys(NAMES) as (keyof Series)[];
  await report(
    name,
    [
      ['Signers', ...Object.values(NAMES)],
      ...SIGNERS.map((n, i) => [`${n}`, ...keys.map((key) => gas(series[key][i]))]),
    ],
    `We cost less than the Safe from ${crossover(series, 'safe')} signers, and less than ordered ECDSA from ${crossover(series, 'ecdsa')}.`,
  );
}

const [osaka, amsterdam] = [await priceList(signers, 'osaka'), await priceList(signers, 'amsterdam')];
await report(
  'Prices',
  [
    ['Transaction', 'Osaka', 'Amsterdam'],
    ...[...osaka].map(([name, cost]) => [name, gas(cost), gas(amsterdam.get(name))]),
  ],
  "The Amsterdam column is Hardhat's model, which has only part of [those rules](#amsterdam), so estimate on the chain itself. It is taken with the transaction cap lifted, because Hardhat applies the cap to state gas too.",
);

writeFileSync(PAGE, page);
writeFileSync('docs/gas.svg', drawChart(comparison));
console.log(`Wrote ${PAGE} and docs/gas.svg.`);
