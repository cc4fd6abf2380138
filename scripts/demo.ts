// A team approves a payment in order, with no setup and with its CFO away, and a Treasury on Hardhat's in-process chain pays it.
import assert from 'node:assert/strict';
import { formatEther, parseEther, TypedDataEncoder, ZeroAddress } from 'ethers';
import { network } from 'hardhat';
import {
  contractApproval,
  createRoute,
  keygen,
  OrderedMultisigError,
  requestContractApproval,
  resumeApproval,
  signApproval,
  standardParams,
  type Approval,
  type KeyPair,
} from 'ordered-multisig';
import { deployRegistry } from 'ordered-multisig/chain';
import { Treasury__factory } from 'ordered-multisig/typechain';

const { ethers } = await network.create();
const [wallet] = await ethers.getSigners();
const number = (value: unknown) => Number(value).toLocaleString('en-US');

const names = ['clerk', 'manager', 'cfo', 'deputy', 'board'];
const [clerk, manager, cfo, deputy, board] = names.map((name) =>
  keygen(standardParams, { name, controller: wallet.address }),
);
const routeOf = (first: KeyPair, second: KeyPair) =>
  createRoute(standardParams, [
    first.certifiedKey,
    second.certifiedKey,
    { quorum: 1, keys: [cfo.certifiedKey, deputy.certifiedKey] },
  ]);
const [route, recoveryRoute] = [routeOf(clerk, manager), createRoute(standardParams, [board.certifiedKey])];

const registry = await deployRegistry(wallet);
const published = await registry.publishRoute(route);
await registry.publishRoute(recoveryRoute);
const treasury = await new Treasury__factory(wallet).deploy(registry.address, route.id, recoveryRoute.id);
await wallet.sendTransaction({ to: treasury, value: parseEther('10') });
const balance = async () => `${formatEther(await ethers.provider.getBalance(treasury))} ETH`;

console.log(`A Treasury holds ${await balance()}, and pays on the route clerk → manager → cfo or deputy.`);
console.log(`  register a key     ${number(published[0].gasUsed)} gas, once`);
console.log(`  create the route   ${number(published[4].gasUsed)} gas, once\n`);

const payment = {
  token: ZeroAddress,
  to: `0x${'42'.repeat(20)}`,
  amount: parseEther('1'),
  memo: 'Invoice 42',
};
const domain = {
  name: 'Treasury',
  version: '1',
  chainId: 31337,
  verifyingContract: await treasury.getAddress(),
};
const types = {
  Payment: [
    { name: 'token', type: 'address' },
    { name: 'to', type: 'address' },
    { name: 'amount', type: 'uint256' },
    { name: 'memo', type: 'string' },
  ],
};

function approve(signers: KeyPair[], on = route): Approval {
  let approval = requestContractApproval(on, {
    domain,
    types,
    message: payment,
    deadline: new Date(Date.now() + 3_600_000),
  });
  for (const signer of signers) approval = signApproval(approval, signer.secretKey);
  return approval;
}

/** Submits the signature whatever its state, as a cheat would. */
async function refuse(label: string, { typedData, signature }: Approval, claimed = payment) {
  const { nonce, deadline } = typedData?.message as Record<string, string>;
  const approval = { nonce, deadline, signature: signature?.toHex('evm') ?? '0x' };
  const reason = await treasury.pay(claimed, approval).then(
    () => assert.fail(`The Treasury paid despite: ${label}`),
    (error: { data: string }) => treasury.interface.parseError(error.data)?.name,
  );
  console.log(`  refused  ${label.padEnd(16)}${reason}`);
}

/** A "message" whose bytes are those of a Safe's transaction. A Safe that the route owns would run it. */
function refuseDisguise() {
  const fieldsOf = (list: string) =>
    list.split(',').map((field) => ({ type: field.split(' ')[0], name: field.split(' ')[1] }));
  const SafeTx = fieldsOf(
    'address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce',
  );
  const blank = Object.fromEntries(
    SafeTx.map(({ name, type }) => [name, type === 'address' ? ZeroAddress : 0]),
  );
  const transfer = { ...blank, to: payment.to, value: parseEther('9'), data: '0x' };
  const [safe, account] = ['5a', 'ac'].map((byte) => ({
    chainId: 31337,
    verifyingContract: `0x${byte.repeat(20)}`,
  }));
  const message = {
    domain: { name: 'OrderedAccount', version: '1', ...account },
    types: { PersonalSign: fieldsOf('bytes prefixed') },
    message: { prefixed: TypedDataEncoder.encode(safe, { SafeTx }, transfer) },
  };
  // It comes as a file would, since the SDK would not start such a request.
  const received = resumeApproval(route, message, { signed: 0 });
  try {
    signApproval(received, clerk.secretKey);
  } catch (error) {
    assert.ok(error instanceof OrderedMultisigError);
    return console.log(
      `  refused  a transfer disguised as a text message, before anyone signs:\n           ${error.message}`,
    );
  }
  assert.fail('The clerk signed a disguised transfer.');
}

const approval = approve([clerk, manager, deputy]);
const argument = contractApproval(approval);
const check = await registry.contract.verify.populateTransaction(
  route.id,
  approval.digest,
  argument.signature,
);
const verified = await (await wallet.sendTransaction(check)).wait();
const paid = await (await treasury.pay(payment, argument)).wait();
const sizes = [approval.signature?.toBytes().length, approval.signature?.toBytes('evm').length];

console.log('The CFO is away, so the clerk, the manager and the deputy sign a payment of 1 ETH, off-chain.');
console.log(`  one signature      ${sizes[0]} bytes, or ${sizes[1]} on-chain`);
console.log(`  verify it          ${number(verified?.gasUsed)} gas`);
console.log(
  `  accepted and paid  ${number(paid?.gasUsed)} gas in all; the Treasury now holds ${await balance()}\n`,
);

console.log('Anything else is turned away.');
await refuse('replay', approval);
await refuse('swapped order', approve([manager, clerk, cfo], routeOf(manager, clerk)));
await refuse('missing signer', approve([clerk, manager]));
await refuse('changed amount', approve([clerk, manager, cfo]), { ...payment, amount: parseEther('9') });
await registry.revokeKey(deputy.certifiedKey);
await refuse('revoked key', approve([clerk, manager, deputy]));
refuseDisguise();
console.log(`\nThe Treasury still holds ${await balance()}.`);

await treasury.pay(payment, contractApproval(approve([clerk, manager, cfo])));
console.log(
  `The route outlives that revocation: the CFO is back and signs, which leaves ${await balance()}.`,
);
