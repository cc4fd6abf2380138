// Installs and builds whatever is missing or stale, so that any npm script can be the first one typed.
// It runs before there are dependencies, on the machine's own Node, so it imports only built-ins.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// Hardhat needs a newer Node than the SDK does. The `node` dev dependency supplies it.
const env = { ...process.env, ORDERED_MULTISIG_BOOTSTRAP: '1' };
const pathName = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
env[pathName] = join(process.cwd(), 'node_modules', '.bin') + delimiter + env[pathName];
// As `prepare`, we inherit the flags of the npm command that started us. They are not meant for ours.
for (const flag of ['dry_run', 'global', 'omit', 'json']) delete env[`npm_config_${flag}`];

const succeeds = (command, stdio) => spawnSync(command, { shell: true, env, stdio }).status === 0;

function run(command) {
  // Progress goes to standard error, which keeps `npm pack --json` parseable.
  if (succeeds(command, ['ignore', 2, 2])) return;
  console.error(`Failed: ${command}`);
  process.exit(1);
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  const visit = (path) => {
    if (!existsSync(path) || path === join('src', 'chain', 'generated')) return;
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) visit(join(path, name));
  };
  paths.forEach(visit);
  return hash.digest('hex');
}

/** Does the work unless its outputs exist and its inputs are as they were last time. */
function step(name, inputs, outputs, work) {
  const stamp = join('node_modules', `.stamp-${name}`);
  const fresh = [stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === fingerprint(inputs);
  if (fresh) return;
  work();
  writeFileSync(stamp, fingerprint(inputs));
}

// The installs below run `prepare`, which is this script again.
if (!process.env.ORDERED_MULTISIG_BOOTSTRAP) {
  step('install', ['package-lock.json'], ['node_modules/hardhat'], () => {
    const justInstalled = process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/hardhat');
    if (!justInstalled) run('npm ci --include=dev');
  });
  // Under Node 20 npm skips Hardhat's native package without a word. Under the newer Node it does not.
  if (!readdirSync('node_modules/@nomicfoundation').some((name) => name.startsWith('edr-'))) {
    run('npm install --include=dev --ignore-scripts --no-save');
  }
  const contracts = ['contracts', 'test/harness', 'hardhat.config.ts', 'package-lock.json'];
  step('contracts', contracts, ['artifacts', 'src/chain/generated'], () => run('hardhat build --no-tests'));
  step('sdk', [...contracts, 'src', 'tsconfig.json', 'vite.config.ts', 'scripts/build.js'], ['dist'], () =>
    run('node scripts/build.js'),
  );
}
