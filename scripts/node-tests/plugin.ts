// Makes `hardhat test` run the TypeScript suite. Hardhat's own node:test plugin would load every file under
// test/, helpers included, into one process, and these tests each need a process of their own.
import { task } from 'hardhat/config';
import { ArgumentType } from 'hardhat/types/arguments';
import type { TestHooks } from 'hardhat/types/hooks';
import type { HardhatPlugin } from 'hardhat/types/plugins';

const claimTypeScript = async (): Promise<Partial<TestHooks>> => ({
  registerFileForTestRunner: async (context, file, next) =>
    file.endsWith('.ts') ? 'nodejs' : next(context, file),
});

export const nodeTests: HardhatPlugin = {
  id: 'node-tests',
  hookHandlers: { test: async () => ({ default: claimTypeScript }) },
  tasks: [
    task(['test', 'nodejs'], 'Run the tests of the SDK, the contracts and the command line')
      .addVariadicArgument({ name: 'testFiles', description: 'Only these files', defaultValue: [] })
      .addOption({
        name: 'grep',
        description: 'Only the tests whose names match',
        type: ArgumentType.STRING_WITHOUT_DEFAULT,
        defaultValue: undefined,
      })
      .addFlag({ name: 'noCompile', description: 'Ignored: only what is stale is built' })
      .setAction(() => import('./run.js'))
      .build(),
  ],
};
