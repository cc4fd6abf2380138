/** An operator, an admin and two members, command by command. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { omsIn } from '../support/cli.js';
import { startInbox } from '../support/inbox.js';
import { tempDir } from '../support/processes.js';
import { SAMPLE_PASSWORD, sampleFolder, sampleText } from '../support/samples.js';

const ACCOUNT = '0x5FbDB2315678afecb367f032d93F642f64180aa3';

it('a team gets an account and an admin, who withdraws a request and removes a member', async (t) => {
  const [data, folder] = [tempDir(), sampleFolder()];
  const { url } = await startInbox(t, { storage: { folder: data } });
  const invite = async (rest: string): Promise<string> =>
    (await omsIn(folder).json(`invite --data ${data} --team finance --url ${url} --name ${rest}`)).link;
  const as = (OMS_LINK: string) =>
    omsIn(folder, { OMS_LINK, OMS_PASSWORD: SAMPLE_PASSWORD, XDG_CONFIG_HOME: tempDir() });
  const admin = as(await invite(`cfo --admin --account ${ACCOUNT} --chain-id 1`));
  const clerk = as((await admin.json('invite --name clerk')).link);
  const manager = as(await invite('manager'));
  for (const member of [clerk, manager]) await member.expect(0, 'join', new RegExp(`${ACCOUNT} on chain 1`));
  await admin.expect(2, 'invite --name other --admin', /--team <name> is required/);

  writeFileSync(join(folder, 'false.json'), sampleText('route.json').replace('"clerk"', '"auditor"'));
  await clerk.expect(0, 'send false.json');
  await admin.expect(0, 'send route.json --name main');
  await manager.expect(
    0,
    'fetch main --from clerk --out theirs.json',
    /"cfo" gives .* "clerk" for "auditor"/,
  );
  assert.match(readFileSync(join(folder, 'theirs.json'), 'utf8'), /auditor/);

  const first = (await manager.json('send approval.json')).id;
  await admin.expect(0, `withdraw ${first} --note Suspect`);
  assert.doesNotMatch((await clerk.expect(1, 'send approval.json', /stays withdrawn/)).text, /Sent/);
  const { id } = await clerk.json('send approval.json --again');
  const sign = `sign ${id} --keystore manager.keystore.json --yes`;
  await manager.expect(1, sign, /chosen by "cfo"[^]*withdrawn another .*"Suspect"[^]*--despite-withdrawal/);
  await manager.expect(0, `${sign} --despite-withdrawal`, /Signed by manager/);

  await clerk.expect(0, 'send clerk.pub.json');
  await admin.expect(1, 'remove clerk --yes', new RegExp(`"main"[^]*${id}[^]*unfinished:\\n  No chain`));
  await manager.expect(0, 'inbox --view team', /has left[^]*link revoked, made by cfo/);

  const moved = { OMS_LINK: await invite(`manager --account ${ACCOUNT} --chain-id 10`) };
  await manager.expect(2, 'inbox', /on chain 10\. You had confirmed/, moved);
  await manager.expect(0, `join --account ${ACCOUNT} --chain-id 10`, /on chain 10/, moved);
});
