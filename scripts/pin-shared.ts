// Prints the addresses and code hashes that the sources compile to, and writes them over those in
// src/base/shared.ts and the manual. Released addresses are a promise: this is for a new contract.
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { concat, getCreate2Address, keccak256, ZeroHash } from 'ethers';
import { network } from 'hardhat';
import { creationCode, FACTORY, FACTORY_CODE } from '../src/chain/registry/deploy-shared.js';
import { implementationCode } from '../src/chain/executor/deploy.js';
import {
  EXECUTOR_IMPLEMENTATION,
  SHARED_CODE_HASHES,
  sharedAddresses,
  type SharedName,
} from '../src/base/shared.js';

const { ethers } = await network.create();
const [wallet] = await ethers.getSigners();
await ethers.provider.send('hardhat_setCode', [FACTORY, FACTORY_CODE]);

const changes = new Map<string, string>();

/** A later contract takes an earlier one's address as an argument. */
const updated = (code: string) =>
  [...changes].reduce(
    (soFar, [old, fresh]) => soFar.replace(old.slice(2).toLowerCase(), fresh.slice(2).toLowerCase()),
    code,
  );

for (const name of Object.keys(sharedAddresses) as SharedName[]) {
  const code = updated(creationCode(name));
  await wallet.sendTransaction({ to: FACTORY, data: concat([ZeroHash, code]) });
  const address = getCreate2Address(FACTORY, ZeroHash, keccak256(code));
  changes.set(sharedAddresses[name], address);
  const hash = SHARED_CODE_HASHES[name];
  if (hash) changes.set(hash, keccak256(await ethers.provider.getCode(address)));
  console.log(name, address);
}

const executor = getCreate2Address(FACTORY, ZeroHash, keccak256(updated(implementationCode())));
changes.set(EXECUTOR_IMPLEMENTATION, executor);
console.log('executor', executor);

for (const path of globSync(['src/base/shared.ts', '*.md', 'docs/**/*.md'])) {
  const text = readFileSync(path, 'utf8');
  writeFileSync(
    path,
    [...changes].reduce((soFar, [old, fresh]) => soFar.replaceAll(old, fresh), text),
  );
}
