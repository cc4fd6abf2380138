// The main job, as a user of the installed package writes it. It is type-checked, and then run.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Contract, ContractFactory, HDNodeWallet, JsonRpcProvider } from 'ethers';
import * as sdk from 'ordered-multisig';
import { deployRegistry } from 'ordered-multisig/chain';
import { decodeFile, encodeFile } from 'ordered-multisig/files';
import { hashMessage, oms } from 'ordered-multisig/schemes';
import { IOrderedRegistry__factory, type IOrderedRegistry } from 'ordered-multisig/typechain';

const provider = new JsonRpcProvider(process.argv[2], undefined, { cacheTimeout: -1 });
const wallet = HDNodeWallet.fromPhrase(`${'test '.repeat(11)}junk`).connect(provider);

const params = sdk.ceremony.finish(sdk.ceremony.contribute(sdk.ceremony.start()).transcript);
const signers = ['clerk', 'manager', 'cfo'].map((name) =>
  sdk.keygen(params, { name, controller: wallet.address }),
);
const route: sdk.Route = sdk.createRoute(
  params,
  signers.map((signer) => signer.certifiedKey),
);
const registry = await deployRegistry(wallet, params);
await registry.publishRoute(route);

const artifact = JSON.parse(readFileSync('artifacts/contracts/Warehouse.sol/Warehouse.json', 'utf8'));
const deployed = await ContractFactory.fromSolidity(artifact, wallet).deploy(registry.address, route.id);
const warehouse = new Contract(await (await deployed.waitForDeployment()).getAddress(), artifact.abi, wallet);

let approval = sdk.requestContractApproval(route, {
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
for (const { secretKey } of signers)
  approval = sdk.signApproval(decodeFile('approval', encodeFile(approval)), secretKey);
assert.ok(sdk.verifyApproval(route, approval) && (await registry.verify(approval)));
await (await warehouse.ship(42, sdk.contractApproval(approval))).wait();
assert.equal(await warehouse.shipped(42), true);

const typed: IOrderedRegistry = IOrderedRegistry__factory.connect(registry.address, provider);
const bare = new Contract(
  registry.address,
  createRequire(import.meta.url)('ordered-multisig/abi/OrderedRegistry.json'),
  provider,
);
assert.deepEqual([await typed.paramsId(), await bare.paramsId()], [params.id, params.id]);

const [{ certifiedKey, secretKey }] = signers;
// @ts-expect-error A bare public key is not a certified one.
assert.throws(() => sdk.createRoute(params, [certifiedKey.publicKey]));
// @ts-expect-error Nor is a copy of one's fields.
assert.throws(() => sdk.createRoute(params, [{ ...certifiedKey }]));
// @ts-expect-error A key has one purpose.
assert.throws(() => oms.sign(secretKey, hashMessage('packet')));
// @ts-expect-error Values that look alike are still of different types.
assert.throws(() => sdk.createRoute(route.aggregateKey, [certifiedKey]));

provider.destroy();
console.log(`shipped on ${process.version}`);
