import { existsSync, globSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { ROOT } from './fixtures.js';

export const contractFiles = () =>
  globSync('contracts/**/*.sol', { cwd: ROOT }).map((path) => path.replaceAll('\\', '/'));

/** Imports resolve as in a project that has installed this package. */
export function locate(path: string): string {
  const own = resolve(ROOT, path.replace(/^ordered-multisig\//, ''));
  return existsSync(own) ? own : `${ROOT}node_modules/${path}`;
}

/** Runs the compiler, which takes a second to load, on its standard JSON input. */
export function runSolc(input: object, read?: (path: string) => string) {
  // By default V8 spends longer optimising the compiler's WebAssembly than that saves in so short a run.
  setFlagsFromString('--wasm-tiering-budget=300000000');
  const callbacks = read && { import: (path: string) => ({ contents: read(path) }) };
  return JSON.parse(createRequire(import.meta.url)('solc').compile(JSON.stringify(input), callbacks));
}

/** Compiles outside Hardhat, so that a test can choose the pipeline or edit a source. */
export function compile(files: string[], viaIR: boolean, edit = (source: string) => source) {
  const read = (path: string) => edit(readFileSync(locate(path), 'utf8'));
  const input = {
    language: 'Solidity',
    sources: Object.fromEntries(files.map((path) => [path, { content: read(path) }])),
    settings: {
      viaIR,
      evmVersion: 'cancun',
      optimizer: { enabled: true, runs: viaIR ? 1_000_000 : 200 },
      outputSelection: Object.fromEntries(
        files.map((path) => [path, { '*': ['abi', 'evm.bytecode.object'] }]),
      ),
    },
  };
  return runSolc(input, read);
}
