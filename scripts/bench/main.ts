// Measures, prints, and rewrites the figures in docs/performance.md and the chart in docs/gas.svg.
// `npm run bench -- NAME…` runs only the sections, or the groups, of those names.
import { browser } from './browser.js';
import { comparison } from './comparison.js';
import { executor } from './executor.js';
import { inbox } from './inbox.js';
import { prices } from './prices.js';
import { safeModule } from './safe-module.js';
import { targets } from './targets.js';
import { time } from './time.js';

const SECTIONS = [
  // First, so that the machine need be idle only until the tables of gas.
  { name: 'time', group: 'time', run: time },
  { name: 'inbox', group: 'inbox', run: inbox },
  { name: 'page', group: 'page', run: browser },
  { name: 'peers', group: 'gas', run: comparison },
  { name: 'targets', group: 'gas', run: targets },
  { name: 'prices', group: 'gas', run: prices },
  { name: 'module', group: 'gas', run: safeModule },
  { name: 'executor', group: 'gas', run: executor },
];

const asked = process.argv.slice(2);
const known = new Set(SECTIONS.flatMap(({ name, group }) => [group, name]));
const unknown = asked.find((word) => !known.has(word));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from: ${[...known].join(', ')}.`);
  process.exit(2);
}
for (const { name, group, run } of SECTIONS) {
  if (asked.length === 0 || asked.includes(name) || asked.includes(group)) await run();
}
