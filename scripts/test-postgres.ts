/**
 * Runs the inbox's tests, or the files given, on a PostgreSQL cluster that it makes and then removes. Then it runs
 * the server's again, through PgBouncer in transaction mode.
 */
import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { chownSync, existsSync, globSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const TESTS = [
  'test/inbox/server*.test.ts',
  'test/inbox/roles.test.ts',
  'test/inbox/chain.test.ts',
  'test/walkthroughs/inbox-guide.check.ts',
  'test/inbox/kill.check.ts',
];
const POOLED_TESTS = ['test/inbox/server.test.ts', 'test/inbox/server-{database,released,trouble}.test.ts'];
const [DIRECT, POOLED] = [5432, 6432];

function find(program: string, debianPackage: string): string {
  // Debian keeps these off the path.
  const folders = [
    ...process.env.PATH!.split(delimiter),
    ...globSync('/usr/lib/postgresql/*/bin'),
    '/usr/sbin',
  ];
  const path = folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
  if (path) return path;
  console.error(`${program} is not installed. On Debian: apt-get install ${debianPackage}`);
  process.exit(2);
}
const [bin, pgbouncer] = [
  dirname(realpathSync(find('initdb', 'postgresql'))),
  find('pgbouncer', 'pgbouncer'),
];

const folder = mkdtempSync(join(tmpdir(), 'oms-postgres-'));
// Both refuse to run as root.
const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
if (user) chownSync(folder, user.uid, user.gid);
const postgres = (program: string, ...args: string[]) =>
  execFileSync(join(bin, program), ['-D', 'data', ...args], { cwd: folder, ...user });

function passes(port: number, usual: string[]): boolean {
  const files = process.argv.length > 2 ? process.argv.slice(2) : usual;
  const { status } = spawnSync(
    process.execPath,
    ['--import', 'tsx', '--test', '--test-concurrency=2', '--test-reporter=spec', ...files],
    {
      stdio: 'inherit',
      env: {
        ...process.env,
        PATH: process.env.PATH + delimiter + bin,
        TEST_DATABASE_URL: `postgresql://postgres@localhost:${port}/postgres?host=${encodeURIComponent(folder)}`,
      },
    },
  );
  return status === 0;
}

/** It resets a session after every transaction, so that whatever relies on one fails at once. */
const POOLER_SETTINGS = `[databases]
* = host=${folder} port=${DIRECT}
[pgbouncer]
unix_socket_dir = ${folder}
listen_port = ${POOLED}
auth_type = trust
auth_file = users.txt
pool_mode = transaction
server_reset_query_always = 1
server_idle_timeout = 5
`;

// A signal to the group ends the tests, and this goes on to stop the cluster.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
let pooler: ChildProcess | undefined;
try {
  postgres('initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync');
  // They trust whoever connects, so they listen only on sockets in their private folder.
  const options = `-c listen_addresses='' -c max_connections=200 -p ${DIRECT} -k '${folder}'`;
  postgres('pg_ctl', 'start', '--wait', '--log=log', '-o', options);
  // A role with no rights, for the tests to give it some.
  execFileSync(join(bin, 'createuser'), ['-h', folder, '-p', `${DIRECT}`, '-U', 'postgres', 'plain']);
  process.exitCode = 1;
  if (passes(DIRECT, TESTS)) {
    console.log('\nThrough PgBouncer:');
    writeFileSync(join(folder, 'users.txt'), '"postgres" ""\n"plain" ""\n');
    writeFileSync(join(folder, 'pgbouncer.ini'), POOLER_SETTINGS);
    pooler = spawn(pgbouncer, ['pgbouncer.ini'], { cwd: folder, stdio: 'ignore', ...user });
    while (!existsSync(join(folder, `.s.PGSQL.${POOLED}`))) {
      if (pooler.exitCode !== null) throw new Error('PgBouncer did not start.');
      await sleep(20);
    }
    if (passes(POOLED, POOLED_TESTS)) process.exitCode = 0;
  }
} finally {
  pooler?.kill();
  if (existsSync(join(folder, 'data/postmaster.pid'))) postgres('pg_ctl', 'stop', '--mode=immediate');
  rmSync(folder, { recursive: true, force: true });
}
