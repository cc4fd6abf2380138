// The check type-checks this, and then runs it.
import assert from 'node:assert/strict';
import * as sdk from 'ordered-multisig';
import { orderedAccountAbi, orderedRegistryAbi, sharedAddresses, treasuryAbi } from 'ordered-multisig/abis';
import * as chain from 'ordered-multisig/chain';
import { OrderedAccount__factory, Treasury__factory } from 'ordered-multisig/typechain';
import * as viem from 'viem';
import type { EIP1193Provider, Hex } from 'viem';
import { mnemonicToAccount } from 'viem/accounts';
import { anvil } from 'viem/chains';

const config = { chain: anvil, transport: viem.http(process.argv[2]), pollingInterval: 50 };
const account = mnemonicToAccount(`${'test '.repeat(11)}junk`);
const walletClient = viem.createWalletClient({ ...config, account });
const publicClient = viem.createPublicClient(config);
const payee: Hex = '0x00000000000000000000000000000000000000AA';
const [spare, ...signers] = [1, 2, 3].map(() =>
  sdk.keygen(sdk.standardParams, { controller: account.address }),
);
const route = sdk.createRoute(
  sdk.standardParams,
  signers.map((signer) => signer.certifiedKey),
);
const signed = (request: sdk.Approval) =>
  signers.reduce((soFar, { secretKey }) => sdk.signApproval(soFar, secretKey), request);
const mined = (hash: Hex) => publicClient.waitForTransactionReceipt({ hash });

const registry = await chain.deployRegistry(walletClient);
await registry.publishRoute(route);
const paramsId = await publicClient.readContract({
  address: sharedAddresses.registry,
  abi: orderedRegistryAbi,
  functionName: 'paramsId',
});

const recovery = sdk.createRoute(sdk.standardParams, [spare.certifiedKey]);
await registry.publishRoute(recovery);
const treasury = (
  await mined(
    await walletClient.deployContract({
      abi: treasuryAbi,
      bytecode: Treasury__factory.bytecode,
      args: [registry.address, route.id, recovery.id],
    }),
  )
).contractAddress!;
await mined(await walletClient.sendTransaction({ to: treasury, value: 5000n }));

const { domain } = await publicClient.getEip712Domain({ address: treasury });
const payment = { token: viem.zeroAddress, to: payee, amount: 1000n, memo: 'Invoice 7' };
const approval = signed(
  sdk.requestContractApproval(route, {
    domain,
    types: {
      Payment: [
        { name: 'token', type: 'address' },
        { name: 'to', type: 'address' },
        { name: 'amount', type: 'uint256' },
        { name: 'memo', type: 'string' },
      ],
    },
    message: payment,
    deadline: new Date(Date.now() + 86_400_000),
  }),
);
const hash = await walletClient.writeContract({
  address: treasury,
  abi: treasuryAbi,
  functionName: 'pay',
  args: [payment, sdk.contractApproval(approval)],
});

assert.equal(paramsId, sdk.standardParams.id);
assert.equal(domain.salt, viem.zeroHash);
assert.equal((await mined(hash)).status, 'success');
assert.equal(await publicClient.getBalance({ address: payee }), 1000n);

// Each function of the chain client, with each kind of client.
const injected: EIP1193Provider = { request: config.transport({}).request, on() {}, removeListener() {} };
const remote = viem.createWalletClient({
  chain: anvil,
  transport: viem.custom(injected),
  account: account.address,
});
const deadline = new Date(Date.now() + 86_400_000);
const types = { Payment: approval.typedData!.types.Payment.slice(0, -2) };
const another = () =>
  signed(sdk.requestContractApproval(route, { domain, types, message: payment, deadline }));
for (const client of [walletClient, remote, injected]) {
  assert.equal((await chain.executeApproval(client, another())).status, 1);
}
assert.equal(await publicClient.getBalance({ address: payee }), 4000n);
const unwanted = another();
await chain.cancelApproval(walletClient, unwanted);
for (const client of [publicClient, injected]) {
  assert.equal(await (await chain.connectRegistry(client)).routeStatus(route), 'active');
  assert.equal(await chain.checkDomain(client, approval), true);
  assert.notEqual((await chain.approvalState(client, unwanted)).state, 'ready');
  assert.match((await chain.describeApproval(approval, { provider: client })).headline, /^Pay /);
  await assert.rejects(chain.connectSafe(client, payee), /Safe/);
}

// An account's domain, as viem reads it.
const address = (
  await mined(
    await walletClient.deployContract({
      abi: orderedAccountAbi,
      bytecode: OrderedAccount__factory.bytecode,
      args: [registry.address, route.id],
    }),
  )
).contractAddress!;
const own = (await publicClient.getEip712Domain({ address })).domain;
const signature = sdk.accountSignature(signed(sdk.requestAccountApproval(route, own, 'hello')));
const verdict = await publicClient.readContract({
  address,
  abi: orderedAccountAbi,
  functionName: 'isValidSignature',
  args: [viem.hashMessage('hello'), signature],
});
assert.equal(verdict, '0x1626ba7e');

export async function inferred() {
  const read = { address: sharedAddresses.registry, abi: orderedRegistryAbi } as const;
  const isValid = await publicClient.readContract({
    ...read,
    functionName: 'verify',
    args: ['0x', '0x', '0x'],
  });
  const yes: boolean = isValid;
  // @ts-expect-error The result is a boolean, and not `any`.
  const no: string = isValid;
  // @ts-expect-error There is no such function.
  await publicClient.readContract({ ...read, functionName: 'verily' });
  // @ts-expect-error A route's id is not a number.
  await publicClient.readContract({ ...read, functionName: 'getRoute', args: [1] });
  // @ts-expect-error An address is not a client.
  await chain.connectRegistry('http://127.0.0.1');
  return [yes, no];
}

console.log('paid');
