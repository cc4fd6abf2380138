/** Runs the inbox's tests, or the files given, on a PostgreSQL cluster that it makes and then removes. */
import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, existsSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const TESTS = [
  'test/inbox/server*.test.ts',
  'test/walkthroughs/inbox-guide.check.ts',
  'test/inbox/kill.check.ts',
];

// Debian keeps the server's programs off the path.
const bin = [...process.env.PATH!.split(delimiter), ...globSync('/usr/lib/postgresql/*/bin')].find((folder) =>
  existsSync(join(folder, 'initdb')),
);
if (!bin) {
  console.error('PostgreSQL is not installed. On Debian: apt-get install postgresql');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'oms-postgres-'));
// PostgreSQL refuses to run as root.
const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
if (user) chownSync(folder, user.uid, user.gid);
const postgres = (program: string, ...args: string[]) =>
  execFileSync(join(bin, program), ['-D', 'data', ...args], { cwd: folder, ...user });

// A signal to the group ends the tests, and this goes on to stop the cluster.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
try {
  postgres('initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync');
  // It trusts whoever connects, so it listens only on a socket in its private folder.
  postgres('pg_ctl', 'start', '--wait', '--log=log', '-o', `-c listen_addresses='' -p 5432 -k '${folder}'`);
  const files = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
  const { status } = spawnSync(
    process.execPath,
    ['--import', 'tsx', '--test', '--test-concurrency=2', '--test-reporter=spec', ...files],
    {
      stdio: 'inherit',
      env: {
        ...process.env,
        PATH: process.env.PATH + delimiter + bin,
        TEST_DATABASE_URL: `postgresql://postgres@localhost:5432/postgres?host=${encodeURIComponent(folder)}`,
      },
    },
  );
  process.exitCode = status ?? 1;
} finally {
  if (existsSync(join(folder, 'data/postmaster.pid'))) postgres('pg_ctl', 'stop', '--mode=immediate');
  rmSync(folder, { recursive: true, force: true });
}
