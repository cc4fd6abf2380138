#!/usr/bin/env node
// Stands in for the solc binary that forge would download, with the `solc` package that SOLC_PACKAGE names.
import { createRequire } from 'node:module';
import process from 'node:process';
import { text } from 'node:stream/consumers';

const solc = createRequire(import.meta.url)(process.env.SOLC_PACKAGE);
process.stdout.write(
  process.argv.includes('--version')
    ? `solc, the solidity compiler commandline interface\nVersion: ${solc.version()}\n`
    : solc.compile(await text(process.stdin)),
);
