/** Gas for each approval against signers, as an SVG. It brings its own background, so it reads on any page. */

export const SIGNERS = [1, 2, 3, 5, 10, 25, 50, 100, 256];
export const BATCH = 32;

/** Gas for each approval, by number of signers. It stops where a transaction would pass the cap. */
export type Series = Record<'ours' | 'safe' | 'ecdsa' | 'bls', number[]>;

export const NAMES = {
  ours: 'ordered-multisig',
  ecdsa: 'Ordered ECDSA',
  safe: 'Safe 1.5 (no order)',
  bls: 'Plain BLS (no order)',
};

const DASHES = { ours: 'none', ecdsa: '8 4', safe: '2 4', bls: '12 4 2 4' };
const KEYS = Object.keys(NAMES) as (keyof Series)[];
const PLOT = { width: 340, height: 270, top: 70 };
const [LOW, HIGH] = [4_000, 2_500_000];

const STYLE = `
  svg { --page: #ffffff; --ink: #1f2328; --grid: #d8dee4; --ours: #0b62d6; --ecdsa: #b45309; --safe: #15803d; --bls: #8250df }
  @media (prefers-color-scheme: dark) {
    svg { --page: #0d1117; --ink: #e6edf3; --grid: #30363d; --ours: #58a6ff; --ecdsa: #f0a050; --safe: #56d364; --bls: #c9a0ff }
  }
  rect { fill: var(--page); stroke: var(--grid) }
  text { fill: var(--ink); font: 13px system-ui, sans-serif }
  .title { font-size: 15px; font-weight: 600 }
  .grid { stroke: var(--grid) }
  polyline { fill: none; stroke-width: 2; stroke-linejoin: round }
  ${KEYS.map((key) => `.${key} { stroke: var(--${key}); stroke-dasharray: ${DASHES[key]} }`).join('\n  ')}
  .ours { stroke-width: 3.5 }
`;

const text = (x: number, y: number, content: string | number, extra = '') =>
  `<text x="${x}" y="${y}" ${extra}>${content}</text>`;

function panel(left: number, title: string, series: Series): string[] {
  const x = (n: number) => Math.round(left + (PLOT.width * Math.log(n)) / Math.log(256));
  const y = (gas: number) =>
    Math.round(PLOT.top + PLOT.height * (1 - Math.log(gas / LOW) / Math.log(HIGH / LOW)));
  const bottom = PLOT.top + PLOT.height;
  return [
    text(left, PLOT.top - 12, title),
    ...[10_000, 30_000, 100_000, 300_000, 1_000_000].flatMap((gas) => [
      `<path class="grid" d="M${left} ${y(gas)}h${PLOT.width}"/>`,
      text(left - 8, y(gas) + 4, gas < 1e6 ? `${gas / 1000}k` : '1M', 'text-anchor="end"'),
    ]),
    ...SIGNERS.flatMap((n) => [
      `<path class="grid" d="M${x(n)} ${PLOT.top}V${bottom}"/>`,
      text(x(n), bottom + 18, n, 'text-anchor="middle"'),
    ]),
    text(left + PLOT.width / 2, bottom + 38, 'signers', 'text-anchor="middle"'),
    ...KEYS.map(
      (key) =>
        `<polyline class="${key}" points="${series[key].map((gas, i) => `${x(SIGNERS[i])},${y(gas)}`).join(' ')}"/>`,
    ),
  ];
}

export function drawChart({ single, batch }: { single: Series; batch: Series }): string {
  const title = 'Gas per approval (whole transaction, log scales)';
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 430" width="860" height="430" role="img">',
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    '<rect x="0.5" y="0.5" width="859" height="429" rx="8"/>',
    text(24, 30, title, 'class="title"'),
    ...panel(64, 'One approval in a transaction', single),
    ...panel(488, `${BATCH} approvals in a transaction, ours with hints`, batch),
    ...KEYS.flatMap((key, i) => [
      `<polyline class="${key}" points="${64 + 195 * i},404 ${100 + 195 * i},404"/>`,
      text(108 + 195 * i, 408, NAMES[key]),
    ]),
    '</svg>\n',
  ].join('\n');
}
