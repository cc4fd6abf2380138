/** The tables of docs/performance.md. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const PAGE = 'docs/performance.md';
const style = { ...(await resolveConfig(PAGE)), parser: 'markdown' };

export const gas = (value?: number) =>
  value === undefined ? 'over the cap' : Math.round(value).toLocaleString('en-US');

/** The cell that states a target, and says so if the figure misses it. */
export const against = (value: number, target: number, show: (n: number) => string = String) =>
  `≤ ${show(target)}${value > target ? ', **missed**' : ''}`;

/** Prints a table, and puts it between the page's two markers of that name. */
export async function report(name: string, [head, ...rows]: string[][], footnote: string): Promise<void> {
  const lines = [head, head.map((_, i) => (i === 0 ? '---' : '---:')), ...rows].map(
    (row) => `| ${row.join(' | ')} |`,
  );
  const section = await format(`${lines.join('\n')}\n\n${footnote}`, style);
  console.log(`${name}\n\n${section}`);
  const page = readFileSync(PAGE, 'utf8');
  const place = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
  assert.ok(place.test(page), `${PAGE} has no markers for "${name}".`);
  writeFileSync(
    PAGE,
    page.replace(place, (_, open, close) => `${open}\n\n${section}\n${close}`),
  );
}
