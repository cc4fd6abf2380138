import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BUILT_CLI } from '../support/cli.js';
import { cleanEnv, MACHINE_NODE, run, tempDir } from '../support/processes.js';

/** A shell in an empty folder, in which `oms` is the built command. */
export function shell(variables: Record<string, string>, program = BUILT_CLI) {
  const [cwd, bin] = [tempDir(), tempDir()];
  writeFileSync(join(bin, 'oms'), `#!/bin/sh\nexec '${MACHINE_NODE}' '${program}' "$@"\n`, { mode: 0o755 });
  const env = cleanEnv({ PATH: bin + delimiter + process.env.PATH, OMS_PASSWORD: 'pass', ...variables });
  async function sh(script: string) {
    const { status, stdout, stderr } = await run('sh', ['-ec', script], { cwd, env });
    assert.equal(status, 0, `${script}\n${stdout}${stderr}`);
    return stdout;
  }
  return { cwd, env, sh };
}
