import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { HardhatRuntimeEnvironment } from 'hardhat/types/hre';

export default function (
  { testFiles, grep }: { testFiles: string[]; grep?: string },
  hre: HardhatRuntimeEnvironment,
) {
  const node = (args: string[], env = process.env) =>
    spawnSync(process.execPath, args, { cwd: hre.config.paths.root, env, stdio: 'inherit' }).status === 0;
  // The suite starts hundreds of processes. They share what V8 compiles, and since they talk only to this
  // machine, none needs to read certificates as it starts.
  const compiled = mkdtempSync(join(tmpdir(), 'oms-compiled-'));
  const env = { ...process.env, NODE_COMPILE_CACHE: compiled, NODE_EXTRA_CA_CERTS: undefined };
  // Many tests run the built package, which Hardhat's own build does not make.
  const passed =
    node(['scripts/bootstrap.js']) &&
    node(
      [
        ...['--import', import.meta.resolve('./typescript.js')],
        ...['--test', '--test-concurrency=4', '--test-reporter=spec'],
        ...(grep ? [`--test-name-pattern=${grep}`] : []),
        ...(testFiles.length > 0 ? testFiles.map((file) => resolve(file)) : ['test/**/*.test.ts']),
      ],
      env,
    );
  rmSync(compiled, { recursive: true, force: true });
  // Hardhat reads a returned result only if it holds counts, which the runner has already printed.
  if (!passed) process.exitCode = 1;
}
