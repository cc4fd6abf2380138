// A script of a Hardhat 2 project. It is type-checked, and then run by ts-node. It has no cast.
import assert from 'node:assert/strict';
import { Wallet, type ContractRunner, type Provider, type Signer, type TransactionReceipt } from 'ethers';
import { ethers, network } from 'hardhat';
import * as sdk from 'ordered-multisig';
import { sharedAddresses } from 'ordered-multisig/abis';
import { connectRegistry, deployRegistry, RegistryError } from 'ordered-multisig/chain';
import { decodeFile, encodeFile } from 'ordered-multisig/files';
import {
  OrderedRegistry__factory,
  Treasury__factory,
  type OrderedRegistry,
} from 'ordered-multisig/typechain';
import { publish } from './publish';

async function main() {
  const [deployer] = await ethers.getSigners();
  const wallet = new Wallet(Wallet.createRandom().privateKey, ethers.provider);
  await deployer.sendTransaction({ to: wallet, value: ethers.parseEther('10') });
  const { registry, route, signer } = await publish(wallet.privateKey);

  const warehouse = await ethers.deployContract('Warehouse', [sharedAddresses.registry, route.id]);
  const request = sdk.requestContractApproval(route, {
    domain: {
      name: 'Warehouse',
      version: '1',
      chainId: 31337,
      verifyingContract: await warehouse.getAddress(),
    },
    types: { Ship: [{ name: 'order', type: 'uint256' }] },
    message: { order: 42 },
    deadline: new Date(Date.now() + 86_400_000),
  });
  const approval = sdk.signApproval(decodeFile('approval', encodeFile(request)), signer.secretKey);
  await warehouse.ship(42, sdk.contractApproval(approval));
  assert.equal(await warehouse.shipped(42), true);

  // ethers' types go in and come out as the project's own.
  const senders: Signer[] = [wallet, deployer];
  for (const sender of senders) {
    const { certifiedKey } = sdk.keygen(sdk.standardParams, { controller: await sender.getAddress() });
    const recovery = sdk.createRoute(sdk.standardParams, [certifiedKey]);
    const hashes: string[] = [];
    const own = await deployRegistry(sender, { onTransaction: (hash) => hashes.push(hash) });
    const receipts: TransactionReceipt[] = await own.publishRoute(recovery);
    assert.deepEqual(
      receipts.map(({ hash }) => hash),
      hashes,
    );
    const treasury = await new Treasury__factory(sender).deploy(registry.address, route.id, recovery.id);
    assert.equal(await treasury.registry(), registry.address);
  }
  const provider: Provider = ethers.provider;
  const runner: ContractRunner = provider;
  const contracts: OrderedRegistry[] = [
    registry.contract,
    registry.contract.connect(deployer),
    OrderedRegistry__factory.connect(registry.address, wallet),
    (await connectRegistry(runner)).contract,
    (await connectRegistry(network.provider)).contract,
  ];
  for (const contract of contracts) assert.equal(await contract.paramsId(), sdk.standardParams.id);
  await assert.rejects(registry.loadRoute(ethers.ZeroHash), RegistryError);
  // @ts-expect-error The declarations are not `any`.
  assert.throws(() => sdk.createRoute(sdk.standardParams, [signer.certifiedKey.publicKey]));
  console.log(`shipped on ${process.version}`);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
