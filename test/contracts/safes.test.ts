import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, Contract, id, Interface, toBeHex, TypedDataEncoder } from 'ethers';
import { accountSignature, requestAccountApproval } from '../../src/index.js';
import { startRegistry } from '../support/chain.js';
import { DIGEST, fixedKey, payment, signAll } from '../support/fixtures.js';
import { signUnchecked } from '../support/forge.js';
import { PAYEE } from '../support/payment.js';
import {
  deploySafe,
  execute,
  executeAsOwners,
  packSignatures,
  SAFE_VERSIONS,
  safeDomain,
  safeTransaction,
} from '../support/safe.js';
import { compile } from '../support/solc.js';
import { team } from '../support/treasury.js';

const { registry, deploy, wallet, stranger, ethers } = await startRegistry();
const LEGACY = new Interface(['function isValidSignature(bytes, bytes) view returns (bytes4)']);
const CURRENT = new Interface(['function isValidSignature(bytes32, bytes) view returns (bytes4)']);

async function newAccount(...keys: number[]) {
  const { route, signers } = team(keys.map((n) => fixedKey(n, { controller: wallet.address })));
  await registry.publishRoute(route);
  const account = await deploy('OrderedAccount', registry.address, route.id);
  function sign(contents: any, { backwards = false } = {}) {
    const request = requestAccountApproval(
      route,
      { chainId: 31337, verifyingContract: account.target },
      contents,
    );
    return backwards
      ? accountSignature(request, signUnchecked(route, request.digest, signers.toReversed()).toHex('evm'))
      : accountSignature(signAll(request, signers));
  }
  const part = (...args: Parameters<typeof sign>) => ({
    owner: account.target,
    signature: sign(...args),
    isContract: true,
  });
  return { account, route, sign, part };
}
const { account, sign, part } = await newAccount(1, 2);

for (const [n, version] of SAFE_VERSIONS.entries()) {
  describe(`OrderedAccount as an owner of Safe ${version}`, () => {
    it('executes beside an ECDSA owner, and refuses a wrong order and a replay', async () => {
      const safe = await deploySafe(wallet, [account.target, wallet.address], { version });
      assert.equal(await safe.VERSION(), version);
      await wallet.sendTransaction({ to: safe.target, value: 5000n });
      const before = await ethers.provider.getBalance(PAYEE);
      const tx = await safeTransaction(safe, { to: PAYEE, value: 1234n });
      const ecdsa = {
        owner: wallet.address,
        signature: await wallet.signTypedData(tx.domain, tx.types, tx.message),
      };

      await assert.rejects(
        execute(safe, tx, packSignatures([part(tx, { backwards: true }), ecdsa])),
        /GS024/,
      );
      await execute(safe, tx, packSignatures([part(tx), ecdsa]));
      const next = await safeTransaction(safe, { to: PAYEE, value: 1234n });
      ecdsa.signature = await wallet.signTypedData(next.domain, next.types, next.message);
      await assert.rejects(execute(safe, next, packSignatures([part(tx), ecdsa])), /GS024/);
      assert.equal(await ethers.provider.getBalance(PAYEE), before + 1234n);
    });

    it('signs a SafeMessage, which holds for no other message and no other Safe', async () => {
      const safe = await deploySafe(wallet, [account.target], { version });
      const twin = await deploySafe(wallet, [account.target], { version });
      const ask = (target: any, abi: Interface, ...args: string[]) =>
        new Contract(target.target, abi, wallet).isValidSignature!(...args);
      const message = {
        domain: await safeDomain(safe),
        types: { SafeMessage: [{ name: 'message', type: 'bytes' }] },
        message: { message: DIGEST },
      };
      const signatures = packSignatures([part(message)]);
      assert.equal(await ask(safe, CURRENT, DIGEST, signatures), '0x1626ba7e');
      await assert.rejects(ask(safe, CURRENT, id('other'), signatures), /GS024/);
      await assert.rejects(ask(twin, CURRENT, DIGEST, signatures), /GS024/);
      if (version === '1.5.0') return;
      // Nor may what the account signed for one Safe pass as a message from another.
      const preimage = TypedDataEncoder.encode(message.domain, message.types, message.message);
      await assert.rejects(ask(twin, LEGACY, preimage, signatures), /GS024/);
    });

    it('is replaced by the other owners once a key is revoked', async () => {
      const doomed = await newAccount(20 + n);
      const owners = [doomed.account.target, wallet.address, stranger.address];
      const safe = await deploySafe(wallet, owners, { version, threshold: 2 });
      await registry.revokeKey(doomed.route.keys[0]!);
      const tx = await safeTransaction(safe, { to: PAYEE });
      const ecdsa = {
        owner: wallet.address,
        signature: await wallet.signTypedData(tx.domain, tx.types, tx.message),
      };
      await assert.rejects(execute(safe, tx, packSignatures([doomed.part(tx), ecdsa])), /GS024/);

      const data = safe.interface.encodeFunctionData('swapOwner', [
        toBeHex(1, 20),
        owners[0],
        account.target,
      ]);
      await executeAsOwners(safe, [wallet, stranger], { to: safe.target, data });
      assert.equal(await safe.isOwner(account.target), true);
    });
  });
}

describe("OrderedAccount's fallback", () => {
  const preimage = TypedDataEncoder.encode(payment.domain, payment.types, payment.message);
  const call = LEGACY.encodeFunctionData('isValidSignature', [preimage, sign(payment)]);

  it('answers a caller that is no Safe for the hash of its data', async () => {
    const legacy = new Contract(account.target, LEGACY, wallet);
    assert.equal(await legacy.isValidSignature!(preimage, sign(payment)), '0x20c13b0b');
    assert.equal(await legacy.isValidSignature!(DIGEST, sign(payment)), '0xffffffff');
  });

  it('reverts for ETH, unknown selectors and malformed arguments', async () => {
    const selector = call.slice(0, 10);
    const farOffsets = AbiCoder.defaultAbiCoder().encode(['uint256', 'uint256'], [2n ** 256n - 1n, 64]);
    for (const request of [
      { value: 1 },
      { data: call, value: 1 },
      { data: '0x' },
      { data: `0x12345678${call.slice(10)}` },
      { data: selector },
      { data: call.slice(0, -128) },
      { data: selector + farOffsets.slice(2) },
    ])
      await assert.rejects(wallet.call({ to: account.target, ...request }), /revert/);
  });

  it('adds no overload, and leaves heirs and conversions compiling', () => {
    assert.equal(account.interface.getFunction('isValidSignature').selector, '0x1626ba7e');
    assert.equal(compile(['test/support/AccountHeirs.sol'], false).errors, undefined);
  });
});
