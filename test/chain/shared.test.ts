import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  concat,
  ContractFactory,
  dataLength,
  getCreate2Address,
  Interface,
  keccak256,
  ZeroHash,
} from 'ethers';
import { artifacts, solidity } from 'hardhat';
import { creationCode, FACTORY, FACTORY_CODE } from '../../src/chain/registry/deploy-shared.js';
import { connectRegistry, deployRegistry, sharedAddresses } from '../../src/chain/index.js';
import { createRoute, foldApprovals, standardParams, withHints } from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { approve, DIGEST, keysOf, params, refusal, ROOT } from '../support/fixtures.js';
import { startAnvil } from '../support/processes.js';
import { startProxy } from '../support/proxy.js';
import { runSolc } from '../support/solc.js';
import { company } from '../support/quorum.js';
import { releasedContract } from '../support/samples.js';
import { httpTransport, openProvider } from '../../src/chain/node/rpc.js';

const CONTRACTS = {
  registry: 'OrderedRegistry',
  verifier: 'OrderedVerifier',
  safeModule2: 'OrderedSafeModule',
} as const;

describe('the shared contracts', () => {
  for (const [name, sample, address] of [
    ['registry', 'OrderedRegistry-2', '0xa115A4B5ead207Ae7Fb7720f2fc2875659aE143C'],
    ['verifier', 'OrderedVerifier-1', '0x9bbEf2E60c1321aa7C6fb2128108A37A4DaF2BeF'],
    ['safeModule', 'OrderedSafeModule-1', '0xa05657A1C32B64ae12f61D1B62bD4F44D925bc97'],
  ] as const) {
    it(`keep the ${name} at its released address, with its released code`, () => {
      const { abi, bytecode } = releasedContract(sample);
      const argument = name === 'registry' ? standardParams.toHex('evm') : sharedAddresses.registry;
      const code = concat([bytecode, new Interface(abi).encodeDeploy([argument])]);
      assert.equal(getCreate2Address(FACTORY, ZeroHash, keccak256(code)), address);
      assert.deepEqual([sharedAddresses[name], keccak256(creationCode(name))], [address, keccak256(code)]);
    });
  }

  for (const [name, contract] of Object.entries(CONTRACTS) as [keyof typeof CONTRACTS, string][]) {
    it(`have the ${name} where its sources put it, as verification compiles them, whatever the comments`, async () => {
      const code = creationCode(name);
      assert.equal(getCreate2Address(FACTORY, ZeroHash, keccak256(code)), sharedAddresses[name]);

      const { sourceName, inputSourceName, deployedBytecode } = await artifacts.readArtifact(contract);
      assert.ok(dataLength(deployedBytecode) <= 24_576);
      // hardhat-verify sends the input of the production profile, which compiles each file alone.
      const options = { buildProfile: 'production', force: true, quiet: true };
      const { compilationJobsPerFile } = (await solidity.getCompilationJobs(
        [ROOT + sourceName],
        options,
      )) as any;
      const input = structuredClone(await compilationJobsPerFile.values().next().value.getSolcInput());
      for (const source of Object.values<any>(input.sources))
        source.content = `// A remark.\n${source.content}`;
      const { evm } = runSolc(input).contracts[inputSourceName!][contract];
      assert.ok(evm.bytecode.object.length > 0 && code.startsWith(`0x${evm.bytecode.object}`));
    });
  }

  it('are deployed once, are then found, and are checked by their code', async () => {
    const { wallet, ethers, rpc } = await startChain();
    await assert.rejects(
      connectRegistry(wallet),
      refusal('NOT_A_REGISTRY', /not on chain 31337 yet.*oms deploy/),
    );
    await deployRegistry(wallet);
    await deployRegistry(wallet);
    assert.equal(await wallet.getNonce(), Object.keys(sharedAddresses).length);
    for (const each of Object.values(sharedAddresses))
      assert.notEqual(await ethers.provider.getCode(each), '0x');
    const { address, version } = await connectRegistry(ethers.provider);
    assert.deepEqual([address, version], [sharedAddresses.registry, 2]);
    await assert.rejects(connectRegistry(wallet, address, params), refusal('WRONG_PARAMS'));
    await assert.rejects(connectRegistry(wallet, null as any), refusal('INVALID_ARGUMENT'));
    await assert.rejects(deployRegistry(wallet, 'params.json' as any), refusal('INVALID_ARGUMENT'));

    // It would answer every question as the real one does.
    await rpc.request({
      method: 'hardhat_setCode',
      params: [address, `${await ethers.provider.getCode(address)}00`],
    });
    for (const attempt of [
      connectRegistry(wallet),
      connectRegistry(wallet, address.toLowerCase()),
      deployRegistry(wallet),
    ].map((each) => each.catch((e) => e)))
      refusal('NOT_A_REGISTRY', /not that of the shared registry/)(await attempt);
  });

  it('gain only the second module on a chain that has the first three', async () => {
    const { wallet, ethers, rpc } = await startChain();
    await rpc.request({ method: 'hardhat_setCode', params: [FACTORY, FACTORY_CODE] });
    for (const name of ['registry', 'verifier', 'safeModule'] as const)
      await wallet.sendTransaction({ to: FACTORY, data: concat([ZeroHash, creationCode(name)]) });
    await connectRegistry(wallet);
    await deployRegistry(wallet);
    assert.equal(await wallet.getNonce(), 4);
    assert.notEqual(await ethers.provider.getCode(sharedAddresses.safeModule2), '0x');
  });

  it("use Anvil's own factory, and say so where a chain has none", async (t) => {
    const { provider, wallet, url, stop } = await startAnvil(560048);
    t.after(stop);
    assert.equal(await provider.getCode(FACTORY), FACTORY_CODE);
    await provider.send('anvil_setCode', [FACTORY, '0x']);
    const real = await startProxy(t, url, ({ method }) =>
      method.startsWith('eth_') ? undefined : { error: { code: -32601 } },
    );
    await assert.rejects(
      deployRegistry(wallet.connect(await openProvider(httpTransport(real), []))),
      refusal('NOT_A_REGISTRY', /lacks the CREATE2 factory/),
    );
  });
});

describe('the registry client, with quorums', () => {
  it('publishes, loads, verifies, and names a revoked signer', async () => {
    const { wallet } = await startChain();
    const registry = await deployRegistry(wallet);
    const { clerk, sales, ops, cfo, deputy, route } = company(wallet.address);
    assert.equal((await registry.publishRoute(route)).length, 8);
    const loaded = await registry.loadRoute(route.id);
    assert.deepEqual(
      loaded.steps.map(({ quorum, keys }) => [quorum, keys.length]),
      [
        [1, 2],
        [2, 3],
        [1, 2],
      ],
    );
    const [byCfo, byDeputy] = [cfo, deputy].map((last) => approve(route, DIGEST, [clerk, sales, ops, last]));
    assert.equal(await registry.verifyBatch(foldApprovals(route, [byCfo!, byCfo!])), true);

    await registry.revokeKey(deputy.certifiedKey);
    await registry.refreshRoute(route);
    assert.deepEqual([await registry.verify(byCfo!), await registry.verify(byDeputy!)], [true, false]);
    assert.deepEqual(
      [await registry.revokedSigners(byCfo!), await registry.revokedSigners(byDeputy!)],
      [[], keysOf([deputy])],
    );
    assert.deepEqual(await registry.publishRoute(route), []);
    await registry.revokeKey(cfo.certifiedKey);
    assert.equal(await registry.routeStatus(route), 'revoked');
  });

  it('works with the first registry, and says what that one lacks', async () => {
    const { wallet } = await startChain();
    const { abi, bytecode } = releasedContract('OrderedRegistry-1');
    const first = await new ContractFactory(abi, bytecode, wallet).deploy(standardParams.toHex('evm'));
    const registry = await connectRegistry(wallet, await first.getAddress());
    const { clerk, sales, ops, cfo, route } = company(wallet.address);
    const plain = createRoute(standardParams, keysOf([clerk, cfo]));
    await registry.publishRoute(plain);
    const approval = approve(await registry.loadRoute(plain.id), DIGEST, [clerk, cfo]);
    const batch = foldApprovals(plain, [approval, approval]);
    assert.deepEqual(
      [registry.version, await registry.verify(approval), await registry.verifyBatch(batch)],
      [1, true, true],
    );
    await registry.refreshRoute(plain);

    const lacks = refusal('UNSUPPORTED_VERSION', /version 1, which has no routes with quorums/);
    await assert.rejects(registry.publishRoute(route), lacks);
    await assert.rejects(registry.verify(approve(route, DIGEST, [clerk, sales, ops, cfo])), lacks);
    await assert.rejects(registry.verifyBatch(withHints(batch)), refusal('UNSUPPORTED_VERSION', /no hints/));
    await registry.revokeKey(clerk.certifiedKey);
    assert.equal(await registry.verify(approval), false);
  });
});
