/** What every check of the installed package starts from. They need npm's registry, so `npm test` leaves them out. */
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/fixtures.js';
import { cleanEnv, MACHINE_PATH, run, tempDir } from '../support/processes.js';

/** Runs a command as from a user's shell, where `node` is the machine's own. @returns its standard output. */
export async function succeed(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await run(command, args, { cwd, env: cleanEnv({ PATH: MACHINE_PATH }) });
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${stdout}\n${stderr}`);
  return stdout;
}

async function pack(): Promise<string> {
  const folder = tempDir();
  await succeed(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]!);
}

let packed: Promise<string> | undefined;

/** The path of the packed package. `run.ts` packs it for all the checks; one that is run alone packs its own. */
export async function tarball(): Promise<string> {
  return process.env.PACKED_TARBALL ?? (packed ??= pack());
}
