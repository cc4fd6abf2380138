import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import type { HardhatRuntimeEnvironment } from 'hardhat/types/hre';

export default function (
  { testFiles, grep }: { testFiles: string[]; grep?: string },
  hre: HardhatRuntimeEnvironment,
) {
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd: hre.config.paths.root, stdio: 'inherit' }).status === 0;
  // Many tests run the built package, which Hardhat's own build does not make.
  const passed =
    node('scripts/bootstrap.js') &&
    node(
      ...['--import', 'tsx', '--test', '--test-concurrency=3', '--test-reporter=spec'],
      ...(grep ? [`--test-name-pattern=${grep}`] : []),
      ...(testFiles.length > 0 ? testFiles.map((file) => resolve(file)) : ['test/**/*.test.ts']),
    );
  // Hardhat reads a returned result only if it holds counts, which the runner has already printed.
  if (!passed) process.exitCode = 1;
}
