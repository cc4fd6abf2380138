/** A funded Safe, and its owner running Transaction Builder files as the Safe's web app would. */
import { createRequire } from 'node:module';
import { concat, ContractFactory, dataLength, parseEther, solidityPacked, type Signer } from 'ethers';
import { readFileSync } from 'node:fs';
import { ROOT } from './fixtures.js';
import { deploySafe, executeAsOwners, type SafeVersion } from './safe.js';

async function deploy(artifact: any, wallet: Signer): Promise<any> {
  return (await ContractFactory.fromSolidity(artifact, wallet).deploy()).waitForDeployment();
}

export async function fundedSafe(owner: Signer, version?: SafeVersion) {
  const safe = await deploySafe(owner, [await owner.getAddress()], { version });
  const multiSend = await deploy(
    createRequire(import.meta.url)(
      'safe-1.4.1/build/artifacts/contracts/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json',
    ),
    owner,
  );
  const token = await deploy(
    JSON.parse(readFileSync(`${ROOT}artifacts/test/harness/Counterparts.sol/TestDollar.json`, 'utf8')),
    owner,
  );
  await (await token.mint(safe.target, 100_000_000_000n)).wait();
  await (await owner.sendTransaction({ to: safe.target, value: parseEther('10') })).wait();

  function runAsOwners(text: string) {
    const packed = JSON.parse(text).transactions.map(({ to, value, data }: any) =>
      solidityPacked(
        ['uint8', 'address', 'uint256', 'uint256', 'bytes'],
        [0, to, value, dataLength(data), data],
      ),
    );
    const data = multiSend.interface.encodeFunctionData('multiSend', [concat(packed)]);
    return executeAsOwners(safe, [owner], { to: multiSend.target, data, operation: 1 });
  }
  return {
    safe,
    safeAddress: safe.target as string,
    token,
    tokenAddress: token.target as string,
    runAsOwners,
  };
}
