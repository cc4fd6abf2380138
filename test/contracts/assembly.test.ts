import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, concat, dataSlice, getBytes, hexlify, toBeHex, TypedDataEncoder } from 'ethers';
import fc from 'fast-check';
import { D, H } from '../../src/curve/points.js';
import { Fr } from '../../src/curve/scalars.js';
import { struct } from '../../src/requests/shapes.js';
import { revert, startChain } from '../support/chain.js';
import { anyMessage, seeded } from '../support/fixtures.js';
import { evm2 } from '../support/forge.js';

const { deploy, wallet } = await startChain();
const [harness, safeCalls] = [await deploy('AssemblyHarness'), await deploy('SafeCallsHarness')];
const bytes = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' });
const index = fc.nat(80);
const call = fc.tuple(bytes(20).map(hexlify), anyMessage, bytes(0, 200));
const outOfBounds = revert(harness, 'OutOfBounds');

function agrees(
  method: string,
  inputs: fc.Arbitrary<any[]>,
  inRange: (...args: any[]) => boolean = () => true,
) {
  const ask = (harness[method] ?? safeCalls[method]).staticCall;
  it(method, () =>
    fc.assert(
      fc.asyncProperty(inputs, async (args) => {
        if (!inRange(...args)) return assert.rejects(ask(...args), outOfBounds);
        const [ours, plain] = await ask(...args);
        assert.equal(ours, plain);
      }),
      seeded(60),
    ),
  );
}

describe('assembly equals plain Solidity, on dirty memory', () => {
  agrees(
    'slice',
    fc.tuple(bytes(0, 160), index, index),
    (data, start, length) => start + length <= data.length,
  );
  agrees(
    'copy',
    fc.tuple(bytes(40, 160), index, bytes(40, 160), index, index),
    (target, offset, source, start, length) =>
      offset + length <= target.length && start + length <= source.length,
  );
  agrees('readWord', fc.tuple(bytes(0, 120), index), (data, offset) => offset + 32 <= data.length);
  agrees(
    'writeWord',
    fc.tuple(bytes(0, 120), index, anyMessage),
    (data, offset) => offset + 32 <= data.length,
  );
  const fits = (data: Uint8Array, offset: number, size: number) => offset + size <= data.length;
  agrees('readUint', fc.tuple(bytes(0, 120), index, fc.nat(32)), fits);
  agrees('writeUint', fc.tuple(bytes(0, 120), index, fc.nat(32), anyMessage), fits);
  agrees('hashRange', fc.tuple(bytes(0, 160), index, index), fits);
  agrees('toMemory', fc.tuple(fc.array(bytes(32))));
  agrees(
    'batchRootOf',
    fc.tuple(bytes(32), fc.array(bytes(32)), bytes(0, 160), index, fc.oneof(bytes(0), bytes(32))),
    (_route, _digests, folded, size) => size <= folded.length,
  );
  // Small multiples of one point, so that infinity, doubling and cancelling all come up.
  const multiples = [-3n, -2n, -1n, 0n, 1n, 2n, 3n].map((k) => evm2(H.multiplyUnsafe(Fr.create(k))));
  const point = fc.constantFrom(...multiples, evm2(D));
  const key = fc.tuple(point, point).map(concat);
  agrees('keySums', fc.tuple(key, fc.array(key, { maxLength: 4 }), fc.nat(15)));
  agrees('pairingInput', fc.tuple(bytes(384), fc.tuple(bytes(256), bytes(256), bytes(256))));
  agrees('message', fc.tuple(bytes(32), bytes(32)));
  agrees('batchWeight', fc.tuple(bytes(32), index));
  agrees(
    'g2Msm',
    bytes(32).map((k) => [concat([evm2(D), k])]),
  );
  agrees(
    'setG1Term',
    fc.tuple(bytes(100, 500), fc.nat(2), bytes(100, 400), anyMessage),
    (terms, i, points) => 160 * (i + 1) <= terms.length && 128 * (i + 1) <= points.length,
  );
  agrees('store', fc.tuple(bytes(160, 700), index, index));
  agrees(
    'g2AddInto',
    fc
      .tuple(anyMessage, bytes(0, 40))
      .map(([k, junk]) => [evm2(H.multiplyUnsafe(k)), concat([junk, evm2(D), junk]), junk.length]),
  );
  const oneByteSet = fc.nat(199).map((at) => new Uint8Array(200).with(at, 1));
  agrees('isG1Zero', fc.tuple(oneByteSet, index), (data, offset) => offset + 128 <= data.length);

  agrees('fieldsOfNth', fc.tuple(fc.array(call, { maxLength: 5 })));
  agrees('hash', fc.tuple(fc.array(call, { maxLength: 5 })));
  agrees('throughSafe', call);
  const answer = fc.tuple(fc.constantFrom(0n, 1n, 2n, 257n, 1n << 248n, (1n << 255n) + 1n), bytes(2));
  agrees(
    'isTrue',
    fc.tuple(
      answer.map(([word, rest]) => concat([toBeHex(word, 32), rest])),
      fc.constantFrom(0, 1, 31, 32, 33),
    ),
  );

  it("passes on a Safe's revert, and takes no silence for an answer", async () => {
    const echo = await deploy('EchoingSafe');
    await safeCalls.ask.staticCall(echo.target, 0);
    await assert.rejects(safeCalls.ask.staticCall(echo.target, 404), revert(echo, 'Refused', 404n));
    for (const answer of ['0x', concat([toBeHex(1, 32), toBeHex(64, 32), new Uint8Array(31)])]) {
      const short = await deploy('AnsweringToken', answer);
      await assert.rejects(safeCalls.ask.staticCall(short.target, 0), { data: answer });
    }
    await assert.rejects(safeCalls.ask.staticCall(wallet.address, 0), { data: '0x' });
  });

  it('refuses ranges that wrap, and values of the wrong size', async () => {
    const [max, point] = [2n ** 256n - 1n, new Uint8Array(256)];
    await assert.rejects(harness.slice(point, max, 2), outOfBounds);
    await assert.rejects(harness.slice(point, 2, max), outOfBounds);
    await assert.rejects(harness.allocate(max), outOfBounds);
    await assert.rejects(harness.pairingInput(point, [point, point, point]), outOfBounds);
    for (const i of [0, 1, 2])
      await assert.rejects(
        harness.pairingInput(new Uint8Array(384), [point, point, point].with(i, point.slice(1))),
        outOfBounds,
      );
    for (const size of [65_536, 24_576])
      await assert.rejects(
        harness.store.staticCall(new Uint8Array(size), 0, 0),
        revert(harness, 'StoreFailed'),
      );
  });
});

describe('a list of calls, oddly encoded', () => {
  const coder = AbiCoder.defaultAbiCoder();
  const LIST = 'tuple(address to, uint256 value, bytes data)[]';
  const hasher = TypedDataEncoder.from({ Call: struct('address to,uint256 value,bytes data') });

  /** What the harness answers to these very bytes, or nothing if it reverts. */
  function answerTo(method: string, encoded: Uint8Array) {
    const data = concat([safeCalls.interface.getFunction(method).selector, encoded]);
    return wallet.call({ to: safeCalls.target, data, gasLimit: 2_000_000 }).then(
      (result) => safeCalls.interface.decodeFunctionResult(method, result),
      () => undefined,
    );
  }

  // Offsets that overlap, point backwards, miss a word's edge or pass the end, and bits above an address.
  const oddWord = fc.oneof(
    { weight: 4, arbitrary: fc.bigInt(-12n, 12n).map((words) => 32n * words) },
    fc.bigInt(-400n, 400n),
    fc.constantFrom(2n ** 64n, 2n ** 255n, 2n ** 255n - 1n, 2n ** 160n + 5n),
  );
  const shortCall = fc.tuple(bytes(20).map(hexlify), fc.bigInt(0n, 99n), bytes(0, 40));
  const encodings = fc
    .tuple(
      fc.array(shortCall, { minLength: 1, maxLength: 3 }),
      fc.array(fc.tuple(fc.nat(), oddWord), { minLength: 1, maxLength: 2 }),
      fc.oneof(fc.constant(0), fc.nat(100)),
    )
    .map(([calls, edits, cut]) => {
      const encoded = getBytes(coder.encode([LIST], [calls]));
      for (const [place, word] of edits)
        encoded.set(getBytes(toBeHex(BigInt.asUintN(256, word), 32)), 32 * (place % (encoded.length / 32)));
      return encoded.slice(0, encoded.length - cut);
    });

  it('runs as it was hashed, and is checked and announced as it runs, or reverts', async () => {
    const seen = { reverted: 0, unread: 0, read: 0 };
    await fc.assert(
      fc.asyncProperty(encodings, async (encoded) => {
        const outcome = await answerTo('hashAndRun', encoded);
        if (!outcome) return void seen.reverted++;
        const ran = outcome.questions.map((question: string) => {
          const [to, value, data, operation] = coder.decode(
            ['address', 'uint', 'bytes', 'uint'],
            dataSlice(question, 4),
          );
          assert.equal(operation, 0n);
          return { to, value, data };
        });
        assert.equal(outcome.hashed, hasher.getEncoder('Call[]')(ran));

        const [read, announced] = [await answerTo('read', encoded), await answerTo('encode', encoded)];
        if (read) assert.equal(coder.encode([LIST], [read.list]), coder.encode([LIST], [ran]));
        if (announced) assert.equal(announced[0], coder.encode([LIST], [ran]));
        seen[read ? 'read' : 'unread']++;
      }),
      seeded(200),
    );
    for (const count of Object.values(seen)) assert.ok(count >= 20, JSON.stringify(seen));
  });
});
