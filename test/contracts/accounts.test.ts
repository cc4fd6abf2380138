import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, ContractFactory, hashMessage, TypedDataEncoder, Wallet } from 'ethers';
import {
  accountSignature,
  erc7913Signer,
  evmSignature,
  requestAccountApproval,
  type Approval,
} from '../../src/index.js';
import { revert, startRegistry } from '../support/chain.js';
import { approve, DIGEST, fixedKey, office, payment, refusal, signAll } from '../support/fixtures.js';
import { signUnchecked } from '../support/forge.js';
import { compile } from '../support/solc.js';
import { PAYEE } from '../support/payment.js';
import { team, type Team } from '../support/treasury.js';

const { registry, contract, deploy, wallet } = await startRegistry();
const [main, other, doomed] = [
  office(),
  [fixedKey(10), fixedKey(11)],
  [fixedKey(12, { controller: wallet.address })],
].map(team) as [Team, Team, Team];
for (const { route } of [main, other, doomed]) await registry.publishRoute(route);
const account = await deploy('OrderedAccount', registry.address, main.route.id);
const verifier = await deploy('OrderedVerifier', registry.address);
const checker = await deploy('TestSignatureChecker');

const hashOf = ({ domain, types, message }: any) => TypedDataEncoder.hash(domain, types, message);
const signFor = (target: any, contents: any, by = main, domain = {}) =>
  signAll(
    requestAccountApproval(
      by.route,
      { chainId: 31337, verifyingContract: target.target, ...domain },
      contents,
    ),
    by.signers,
  );
const backwards = ({ route, digest }: Approval) =>
  signUnchecked(route, digest, main.signers.toReversed()).toHex('evm');

describe('OrderedAccount', () => {
  it("passes OpenZeppelin's SignatureChecker for typed data, nested types and personal messages", async () => {
    const nested = {
      domain: { name: 'App' },
      types: {
        Mail: [
          { name: 'a', type: 'Address' },
          { name: 'z', type: 'Zone[]' },
        ],
        Address: [{ name: 'n', type: 'uint8' }],
        Zone: [{ name: 's', type: 'string' }],
      },
      message: { a: { n: 1 }, z: [{ s: 'x' }] },
    };
    for (const contents of [payment, nested, 'Sign in, café', Uint8Array.of(1, 2)]) {
      const hash =
        typeof contents === 'string' || contents instanceof Uint8Array
          ? hashMessage(contents)
          : hashOf(contents);
      const approval = signFor(account, contents);
      assert.equal(await checker.isValid(account.target, hash, accountSignature(approval)), true);
      assert.equal(await checker.isValid(account.target, DIGEST, accountSignature(approval)), false);
      assert.equal(
        await checker.isValid(account.target, hash, accountSignature(approval, backwards(approval))),
        false,
      );
    }
  });

  it('refuses an approval for another account on the same route, another chain, or no account', async () => {
    const twin = await deploy('OrderedAccount', registry.address, main.route.id);
    const wrong = [
      accountSignature(signFor(twin, payment)),
      accountSignature(signFor(account, payment, main, { chainId: 1 })),
      evmSignature(approve(main.route, payment, main.signers)),
    ];
    assert.equal(await twin.isValidSignature(hashOf(payment), wrong[0]), '0x1626ba7e');
    for (const signature of wrong)
      assert.equal(await account.isValidSignature(hashOf(payment), signature), '0xffffffff');
    assert.equal(
      await account.isValidSignature(hashMessage('hi'), accountSignature(signFor(twin, 'hi'))),
      '0xffffffff',
    );
  });

  it('names its registry and its route', async () => {
    assert.deepEqual([await account.registry(), await account.routeId()], [registry.address, main.route.id]);
  });

  it('stops signing once a key is revoked, and is not deployed on a dead route', async () => {
    const dying = await deploy('OrderedAccount', registry.address, doomed.route.id);
    const signature = accountSignature(signFor(dying, payment, doomed));
    assert.equal(await checker.isValid(dying.target, hashOf(payment), signature), true);
    await registry.revokeKey(doomed.route.keys[0]!);
    assert.equal(await checker.isValid(dying.target, hashOf(payment), signature), false);
    await assert.rejects(
      deploy('OrderedAccount', registry.address, doomed.route.id),
      revert(contract, 'InactiveRoute'),
    );
    await assert.rejects(deploy('OrderedAccount', PAYEE, main.route.id), revert(account, 'InvalidRegistry'));
  });

  it('has helpers that refuse what no account would take', () => {
    assert.throws(
      () => accountSignature(approve(main.route, payment, main.signers)),
      refusal('INVALID_ARGUMENT', /requestAccountApproval/),
    );
    assert.throws(
      () => requestAccountApproval(main.route, { chainId: 1 } as any, payment),
      refusal('INVALID_TYPED_DATA', /verifyingContract/),
    );
    assert.throws(
      () => signFor(account, signFor(account, payment).typedData),
      refusal('INVALID_TYPED_DATA', /reserved/),
    );
    assert.throws(() => signFor(account, '\ud800'), refusal('INVALID_MESSAGE'));
  });
});

describe('OrderedVerifier', () => {
  const file = 'test/support/TestMultiSigner.sol';
  const multiSigner = ContractFactory.fromSolidity(
    compile([file], false).contracts[file].TestMultiSigner,
    wallet,
  );
  const [first, second] = [main, other].map(({ route }) => erc7913Signer(verifier.target, route));

  /** Whether an OpenZeppelin multi-signer account accepts these signers with these signatures. */
  function accepts(multi: any, approval: Approval, signers: unknown[], signatures: string[]) {
    const inner = AbiCoder.defaultAbiCoder().encode(['bytes[]', 'bytes[]'], [signers, signatures]);
    return checker.isValid(multi.target, hashOf(payment), accountSignature(approval, inner));
  }

  it('passes SignatureChecker, for a key of exactly 32 bytes', async () => {
    const approval = approve(main.route, DIGEST, main.signers);
    assert.equal(await checker.isValid(first, DIGEST, evmSignature(approval)), true);
    assert.equal(await checker.isValid(first, DIGEST, backwards(approval)), false);
    assert.equal(await checker.isValid(second, DIGEST, evmSignature(approval)), false);
    assert.equal(await verifier.verify(`${main.route.id}00`, DIGEST, evmSignature(approval)), '0xffffffff');
    await assert.rejects(deploy('OrderedVerifier', PAYEE), revert(verifier, 'InvalidRegistry'));
  });

  it('gives MultiSignerERC7913 "either of two routes"', async () => {
    const multi = await multiSigner.deploy([first, second], 1);
    const [byMain, byOther] = [main, other].map((by) => signFor(multi, payment, by, { name: 'Multi' })) as [
      Approval,
      Approval,
    ];
    assert.equal(await accepts(multi, byMain, [first], [evmSignature(byMain)]), true);
    assert.equal(await accepts(multi, byOther, [second], [evmSignature(byOther)]), true);
    assert.equal(await accepts(multi, byMain, [second], [evmSignature(byMain)]), false);
    assert.equal(await accepts(multi, byMain, [first], [backwards(byMain)]), false);
  });

  it('gives MultiSignerERC7913 "a route plus one ECDSA key"', async () => {
    const auditor = Wallet.createRandom();
    const multi = await multiSigner.deploy([first, auditor.address], 2);
    const approval = signFor(multi, payment, main, { name: 'Multi' });
    const { domain, types, message } = approval.typedData as any;
    const [ordered, ecdsa] = [evmSignature(approval), await auditor.signTypedData(domain, types, message)];
    assert.equal(await accepts(multi, approval, [first, auditor.address], [ordered, ecdsa]), true);
    assert.equal(await accepts(multi, approval, [first], [ordered]), false);
    assert.equal(await accepts(multi, approval, [auditor.address], [ecdsa]), false);
    assert.equal(
      await accepts(multi, approval, [first, auditor.address], [backwards(approval), ecdsa]),
      false,
    );
  });
});
