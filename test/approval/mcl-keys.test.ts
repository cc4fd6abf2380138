/** With mcl checking certificates, every verdict and every error is noble's. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { getBytes } from 'ethers';
import fc from 'fast-check';
import { speedUpRoutes } from '../../src/approval/mcl.js';
import { accelerator, setAccelerator } from '../../src/curve/accelerator.js';
import { combine, D, G2, H } from '../../src/curve/points.js';
import { Fr } from '../../src/curve/scalars.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { certifyKey, PublicKey, standardParams } from '../../src/index.js';
import { omsIn } from '../support/cli.js';
import { seeded } from '../support/fixtures.js';
import { evm2, strayG2 } from '../support/forge.js';
import { tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const people = Array.from({ length: 24 }, (_, n) => standardKey(n));
const text = encodeFile(routeOf(people, [2, 24]));
await speedUpRoutes();
const fast = accelerator()!;

/** On the curve, and outside the subgroup. noble would refuse to compress it. */
function stray(): Uint8Array {
  const x = evm2(strayG2);
  const bytes = Uint8Array.of(...x.subarray(80, 128), ...x.subarray(16, 64));
  bytes[0]! |= 0x80;
  return bytes;
}

describe('certificates on mcl', () => {
  it('get the verdict and the words that noble gives, however they are altered', () => {
    const seen = new Set<string>();
    const kinds = [
      'none',
      'flip',
      'flag',
      'stray',
      'infinity',
      'dirtyInfinity',
      'range',
      'zeroScalar',
    ] as const;
    fc.assert(
      fc.property(
        fc.constantFrom(...people),
        fc.constantFrom(...kinds),
        fc.nat(288 * 8 - 1),
        ({ certifiedKey: key }, kind, n) => {
          const bytes = Uint8Array.of(...key.publicKey.toBytes(), ...getBytes(key.proof));
          const point = 96 * (n % 2);
          if (kind === 'flip') bytes[n >> 3]! ^= 1 << (n % 8);
          if (kind === 'flag') bytes[point]! ^= 0x80 >> (n % 3);
          if (kind === 'stray') bytes.set(stray(), point);
          if (kind === 'infinity' || kind === 'dirtyInfinity') bytes.set(G2.ZERO.toBytes(), point);
          if (kind === 'dirtyInfinity') bytes[point + 95] = 1;
          if (kind === 'range') bytes.fill(0xff, point + 48, point + 96);
          if (kind === 'zeroScalar') bytes.fill(0, 192 + 32 * (n % 3), 224 + 32 * (n % 3));
          const [plain, quick] = [undefined, fast].map((each) => {
            setAccelerator(each);
            try {
              const publicKey = PublicKey.fromBytes(bytes.slice(0, 192));
              return certifyKey(standardParams, { ...key, publicKey, proof: bytes.slice(192) }).id;
            } catch (error: any) {
              return `${error.code} ${error.message}`;
            }
          });
          assert.equal(quick, plain);
          assert.equal(plain === key.id, kind === 'none');
          seen.add(plain!);
        },
      ),
      seeded(80),
    );
    for (const fault of [/subgroup/, /at infinity/, /INVALID_PROOF/]) assert.match([...seen].join(), fault);
  });

  it('are summed as noble sums them, to infinity too', () => {
    const many = people.slice(0, 9).flatMap(({ certifiedKey }) => certifiedKey.publicKey.V);
    const cases: [G2[], bigint[]][] = [
      [
        [H, D],
        [0n, Fr.ORDER - 1n],
      ],
      [
        [H, H],
        [5n, Fr.neg(5n)],
      ],
      [many, many.map((_, i) => Fr.inv(BigInt(i + 2)))],
    ];
    for (const [points, scalars] of cases)
      assert.ok(fast.combine(points, scalars).equals(combine(G2, points, scalars)));
  });

  it('open a large route to the same file, in the SDK and in oms', async () => {
    setAccelerator(fast);
    assert.equal(encodeFile(decodeFile('route', text)), text);
    const oms = omsIn(tempDir());
    writeFileSync(join(oms.cwd, 'route.json'), text);
    assert.equal((await oms.json('inspect route.json')).routeId, JSON.parse(text).routeId);
  });
});
