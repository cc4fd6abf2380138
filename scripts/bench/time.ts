/** Time and memory off-chain, as ratios. The two sides of a ratio take turns, so that noise hits both. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { getBytes } from 'ethers';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { createVerifier, speedUpRoutes } from '../../src/approval/mcl.js';
import { accelerator, setAccelerator } from '../../src/curve/accelerator.js';
import { sizeOf } from '../../src/approval/signer-set.js';
import {
  createRoute,
  findInvalid,
  resumeApproval,
  signApproval,
  Signature,
  verifySignature,
  type Hex,
  type KeyPair,
} from '../../src/index.js';
import { manyApprovals } from '../../test/support/batch.js';
import { DIGEST, keysOf, params } from '../../test/support/fixtures.js';
import { signUnchecked } from '../../test/support/forge.js';
import { routeOf as stepsOf, signAs } from '../../test/support/quorum.js';
import { against, report } from './page.js';
import { openPlainly } from './plain-route.js';
import { signersOf } from './signers.js';

export interface Ratio {
  readonly name: string;
  readonly target: number;
  readonly ratio: number;
  /** The two medians, with their unit. */
  readonly sides: string;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A measurement of work that must report success: its milliseconds, averaged over `repeats` and `items`. */
const timed =
  (work: () => unknown, repeats = 1, items = 1) =>
  () => {
    const start = performance.now();
    for (let i = 0; i < repeats; i++) assert.ok(work());
    return (performance.now() - start) / repeats / items;
  };

/** A measurement of a Node process, from its start to its exit. */
const started = (...args: string[]) => timed(() => spawnSync(process.execPath, args).status === 0);

/** A measurement of the kilobytes that each of several results keeps alive. */
const retained = (work: () => unknown, copies: number) => () => {
  const used = () => (globalThis.gc!(), globalThis.gc!(), process.memoryUsage().heapUsed);
  const kept = Array.from({ length: copies }, () => work());
  const held = used();
  kept.length = 0;
  return (held - used()) / copies / 1024;
};

function compare(
  name: string,
  target: number,
  rounds: number,
  top: () => number,
  bottom: () => number,
  unit = 'ms',
): Ratio {
  // The first round warms the engine, and fills the caches that a loaded route keeps.
  const pairs = Array.from({ length: rounds + 1 }, () => [top(), bottom()]).slice(1);
  const sides = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(1));
  return { name, target, ratio: median(pairs.map(([a, b]) => a / b)), sides: `${sides.join(' ÷ ')} ${unit}` };
}

/** Verifying on a loaded route of 3 of 6, then 3 of 6: by one set of signers, and by another set each time. */
function onQuorumRoute(signers: KeyPair[], digest: Hex, verifications: number) {
  const route = stepsOf(signers, [3, 6], [3, 6]);
  const triples = Array.from({ length: 64 }, (_, set) => BigInt(set)).filter((set) => sizeOf(set) === 3);
  const [usual, ...unseen] = triples
    .flatMap((first) => triples.map((second) => first | (second << 6n)))
    .slice(0, verifications + 1)
    .map((set) => signAs(route, signers, digest, set).toBytes());
  return {
    recurring: timed(() => verifySignature(route, digest, usual), 3),
    unseen: timed(() => verifySignature(route, digest, unseen.pop()!), 3),
  };
}

async function timeRatios(signers: KeyPair[]): Promise<Ratio[]> {
  const routeOf = (n: number) => createRoute(params, keysOf(signers.slice(0, n)));
  const [short, long] = [routeOf(2), routeOf(256)];
  const itemsOf = (route: typeof short, count: number) =>
    manyApprovals(route, signers.slice(0, route.keys.length), count).map(({ digest, signature }) => ({
      digest,
      signature: signature!.toBytes(),
    }));
  const [items, [longItem]] = [itemsOf(short, 128), itemsOf(long, 1)];
  const [{ digest, signature }] = items;

  const scheme = bls12_381.longSignatures;
  const { secretKey, publicKey } = scheme.keygen();
  const message = getBytes(digest);
  const blsSignature = scheme.sign(scheme.hash(message), secretKey).toBytes();
  const plainBls = timed(() => scheme.verify(blsSignature, scheme.hash(message), publicKey), 3);
  const noble = timed(() => verifySignature(short, digest, signature), 3);
  const mcl = await createVerifier(short);
  const quorum = onQuorumRoute(signers, digest, 3 * (31 + 1));

  function signing(signed: number) {
    const bytes = signUnchecked(long, DIGEST, signers.slice(0, signed)).toBytes();
    return timed(() =>
      signApproval(
        resumeApproval(long, DIGEST, { signed, signature: Signature.fromBytes(bytes) }),
        signers[signed].secretKey,
      ).signature?.toBytes(),
    );
  }
  const [load250, load25] = [250, 25]
    .map((n) => encodeFile(routeOf(n)))
    .map((text) => () => decodeFile('route', text));
  const hundred = encodeFile(routeOf(100));
  await speedUpRoutes();
  const onMcl = accelerator();
  setAccelerator(undefined);
  function loadOnMcl() {
    setAccelerator(onMcl);
    const route = decodeFile('route', hundred);
    setAccelerator(undefined);
    return route;
  }

  return [
    compare("Verify on noble ÷ noble's plain BLS verify", 1.25, 31, noble, plainBls),
    compare(
      "Verify on mcl-wasm ÷ noble's plain BLS verify",
      0.3,
      31,
      timed(() => mcl.verify(digest, signature), 10),
      plainBls,
    ),
    compare(
      'Verify at 256 signers ÷ at 2',
      1.1,
      31,
      timed(() => verifySignature(long, longItem.digest, longItem.signature), 3),
      noble,
    ),
    compare('Verify on a quorum route ÷ a plain one, signers that recur', 1.2, 31, quorum.recurring, noble),
    compare('Verify on a quorum route ÷ a plain one, signers never seen', 1.2, 31, quorum.unseen, noble),
    compare(
      'Each of a batch of 128 ÷ one verify, on noble',
      0.25,
      9,
      timed(() => findInvalid(short, items).length === 0, 1, 128),
      noble,
    ),
    compare('Signing last of 256 ÷ signing second', 1.5, 31, signing(255), signing(1)),
    compare(
      '`oms --help` ÷ a bare Node',
      3,
      15,
      started('dist/cli/main.js', '--help'),
      started('--eval', ''),
    ),
    compare(
      "Loading a route of 100 on mcl, as `oms` does ÷ noble's plain calls",
      0.5,
      7,
      timed(loadOnMcl),
      timed(() => openPlainly(hundred)),
    ),
    compare(
      "The same on noble alone ÷ noble's plain calls",
      0.5,
      7,
      timed(() => decodeFile('route', hundred)),
      timed(() => openPlainly(hundred)),
    ),
    compare('Loading a route of 250 ÷ of 25, in time', 11, 5, timed(load250), timed(load25, 10)),
    compare(
      'Loading a route of 250 ÷ of 25, in memory',
      11,
      1,
      retained(load250, 1),
      retained(load25, 10),
      'KiB',
    ),
  ];
}

export async function time(): Promise<void> {
  console.log('Leave the machine idle until the tables of gas.\n');
  await reportRatios('Time', await timeRatios(signersOf(256)));
}

export async function reportRatios(table: string, ratios: Ratio[]): Promise<void> {
  await report(
    table,
    [
      ['Ratio', 'Measured', 'Target', 'Medians'],
      ...ratios.map(({ name, ratio, target, sides }) => [
        name,
        ratio.toFixed(2),
        against(ratio, target),
        sides,
      ]),
    ],
    `Measured on ${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}.`,
  );
}
