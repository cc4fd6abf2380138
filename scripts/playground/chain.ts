/** The playground's chain: Anvil, which mines each transaction at once, and a block every few seconds besides. */
import { join } from 'node:path';
import { JsonRpcProvider } from 'ethers';
import { foundryBinary, start, until } from '../../test/support/processes.js';

export const CHAIN_ID = 31337;
const BLOCK_SECONDS = 3;

export type Chain = Awaited<ReturnType<typeof startChain>>;

/** @param options.origin The only page that may read its answers. */
export async function startChain(options: { folder: string; origin: string }) {
  const flags = Object.entries({
    host: '127.0.0.1',
    port: 0,
    'chain-id': CHAIN_ID,
    'block-time': BLOCK_SECONDS,
    // A block is then final two blocks later.
    'slots-in-an-epoch': 1,
    'allow-origin': options.origin,
    'cache-path': join(options.folder, 'chain'),
  }).map(([name, value]) => `--${name}=${value}`);
  // Unlike a test's chain, it has no time limit.
  const { child, output, done } = start(foundryBinary('anvil'), [...flags, '--mixed-mining'], { timeout: 0 });
  const address = await until(() => {
    if (child.exitCode !== null) throw new Error(`The chain did not start: ${output.stderr}`);
    return /Listening on (\S+)\s/.exec(output.stdout)?.[1];
  });
  // It logs every request, which would fill the memory.
  child.stdout?.removeAllListeners('data').resume();

  const url = `http://${address}`;
  const provider = new JsonRpcProvider(url, CHAIN_ID, {
    staticNetwork: true,
    cacheTimeout: -1,
    pollingInterval: 50,
    batchStallTime: 0,
  });
  return {
    url,
    provider,
    /** Makes all that has happened final. */
    finalise: () => provider.send('anvil_mine', [3, 0]),
    async stop() {
      provider.destroy();
      child.kill('SIGKILL');
      await done;
    },
  };
}
