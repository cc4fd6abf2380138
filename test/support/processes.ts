import { spawn, type SpawnOptions } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { HDNodeWallet, JsonRpcProvider } from 'ethers';

// Far longer than anything takes. It only turns a hang into a failure.
const HANG_MS = 600_000;

const cleanups: (() => void)[] = [];
process.on('exit', () => cleanups.forEach((cleanup) => cleanup()));

export function tempDir(): string {
  const path = mkdtempSync(join(tmpdir(), 'oms-test-'));
  cleanups.push(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** The path as it was before npm put the project's newer Node in front of the machine's own. */
export const MACHINE_PATH = process.env
  .PATH!.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
export const onMachinePath = (name: string) =>
  MACHINE_PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
export const MACHINE_NODE = onMachinePath('node') ?? process.execPath;

/** The environment of a user's shell: nothing from npm, the test runner or a developer's own settings. */
export function cleanEnv(extra: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|OMS_|HARDHAT_|NODE_TEST|INIT_CWD$|NODE$)/.test(name),
  );
  return { ...Object.fromEntries(inherited), ...extra };
}

export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, {
    env: cleanEnv(),
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: HANG_MS,
    ...options,
  });
  cleanups.push(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name]!.setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

export const run = (...args: Parameters<typeof start>) => start(...args).done;

/** Polls until there is an answer. The limit only turns a hang into a failure. */
export async function until<T>(probe: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (let attempt = 0; attempt < 2400; attempt++) {
    const answer = await probe();
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Gave up waiting for ${probe}`);
}

/** A loopback address that we listened on a moment ago, and where nothing listens now. */
export async function deadUrl(): Promise<string> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as { port: number };
  await new Promise((resolve) => server.close(resolve));
  return `http://127.0.0.1:${port}`;
}

/** Not the package's wrapper script, which exits with 0 when forge fails, and leaves anvil behind when it is killed. */
export function foundryBinary(name: 'anvil' | 'forge'): string {
  const platform = `${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`;
  return createRequire(import.meta.url).resolve(
    `@foundry-rs/${name}-${platform}/bin/${name}${process.platform === 'win32' ? '.exe' : ''}`,
  );
}

/** Anvil on a free loopback port, with its well-known first account. Call `stop` when done. */
export async function startAnvil(chainId = 31337, ...flags: string[]) {
  const { child, output } = start(foundryBinary('anvil'), [
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    '--chain-id',
    `${chainId}`,
    ...flags,
  ]);
  const url = `http://${(await until(() => /Listening on (\S+)\s/.exec(output.stdout)))[1]}`;
  const provider = new JsonRpcProvider(url, chainId, {
    staticNetwork: true,
    cacheTimeout: -1,
    pollingInterval: 50,
  });
  const wallet = HDNodeWallet.fromPhrase(`${'test '.repeat(11)}junk`).connect(provider);
  return { url, provider, wallet, stop: () => void (provider.destroy(), child.kill('SIGKILL')) };
}
