/** The server's checker must give noble's verdicts, and noble's errors. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { startProgressChecker } from '../../src/approval/mcl-progress.js';
import { sizeOf } from '../../src/approval/signer-set.js';
import { toHex, word } from '../../src/curve/bytes.js';
import { checkApproval, resumeApproval, Signature, type Route } from '../../src/index.js';
import { routeOf, signAs, standardKey } from '../support/quorum.js';

const checker = await startProgressChecker();
const people = [1, 2, 3].map((n) => standardKey(n));
const digest = toHex(word(1));
const INFINITY = `c0${'00'.repeat(47)}`;
/** At infinity, that with stray bits, outside the subgroup, off the curve, past the modulus, and not compressed. */
const ODD_POINTS = [
  ...[INFINITY, `e0${'00'.repeat(47)}`, `c0${'00'.repeat(46)}01`],
  ...[`80${'00'.repeat(46)}04`, `80${'00'.repeat(46)}01`, `9f${'ff'.repeat(47)}`, '00'.repeat(48)],
];

function outcome(work: () => string): string {
  try {
    return work();
  } catch (error) {
    return String(error);
  }
}

function agreed(route: Route, subject: string, signed: number, hex: string): string {
  const resume = (signature: Signature) => resumeApproval(route, subject, { signed, signature });
  const onNoble = outcome(() => {
    const signature = Signature.fromBytes(hex);
    return `${checkApproval(route, resume(signature)) !== 'invalid'} ${signature.toHex()}`;
  });
  for (const read of [checker.read, Signature.fromBytes]) {
    const onMcl = outcome(() => {
      const signature = read(hex);
      return `${checker.isValid(resume(signature))} ${checker.hexOf(signature)}`;
    });
    assert.equal(onMcl, onNoble);
  }
  return onNoble;
}

it('agrees with noble at each step of a plain route and of one with quorums', () => {
  const routes = [
    [routeOf(people, [1, 1], [1, 1], [1, 1]), [1n, 3n, 7n]],
    [routeOf(people, [1, 1], [1, 2]), [1n, 5n]],
  ] as const;
  for (const [route, sets] of routes)
    for (const set of sets) {
      const hex = signAs(route, people, digest, set).toHex();
      assert.match(agreed(route, digest, sizeOf(set), `0x${hex.slice(2).toUpperCase()}`), /^true/);
      assert.match(agreed(route, toHex(word(2)), sizeOf(set), hex), /^false/);
      assert.doesNotMatch(agreed(route, digest, (sizeOf(set) % 3) + 1, hex), /^true/);
    }
});

it('agrees with noble on odd points, other signers and wrong lengths', () => {
  const route = routeOf(people, [1, 1], [1, 2]);
  const hex = signAs(route, people, digest, 5n).toHex();
  const withPoint = (i: number, point: string) => hex.slice(0, 2 + 96 * i) + point + hex.slice(98 + 96 * i);
  for (const wrong of [
    ...ODD_POINTS.flatMap((point) => [0, 1, 2].map((i) => withPoint(i, point))),
    `0x${INFINITY.repeat(3)}${hex.slice(-64)}`,
    `${hex.slice(0, -2)}03`,
    `${hex.slice(0, -64)}${hex.slice(2, 98)}${hex.slice(-64)}`,
    ...[hex.slice(0, -64), hex.slice(0, -2), '0x', 'text'],
  ])
    assert.doesNotMatch(agreed(route, digest, 2, wrong), /^true/);
});
