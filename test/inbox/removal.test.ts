/** A person is not removed until the chain agrees. */
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { connectInbox } from '../../src/inbox/client/index.js';
import { requestApproval } from '../../src/index.js';
import { readAccount } from '../../src/requests/team-account.js';
import { DIGEST, refusal, ZERO } from '../support/fixtures.js';
import { startExecutor } from '../support/funded-executor.js';
import { bareSafe, chain, light, other, revoke, WEEK } from '../support/funded-safe.js';
import { startInbox } from '../support/inbox.js';

const server = await startInbox({ after });
const provider = chain.wallet;

async function teamWith(address: string, leaver: typeof light, chainId = 31337) {
  const [team, account] = [`${chainId} ${address}`, readAccount(chainId, address)];
  const admin = await connectInbox(await server.invite(team, 'admin', account, { isAdmin: true }));
  admin.confirmAccount(account);
  const member = await connectInbox(await server.invite(team, 'leaver'));
  await member.shareKey(leaver.people[0]!.certifiedKey);
  const remaining = async (options: object = { provider }) =>
    (await admin.checkRemoval('leaver', options)).remaining.join('\n');
  return { admin, member, remaining };
}

describe('removing a person', () => {
  it("lists a Safe's routes that the inbox never carried, and open items, until none is left", async () => {
    const safe = await bareSafe();
    await safe.asOwners(safe.adding);
    await safe.rule('setLimit', light.route.id, ZERO, 100, WEEK);
    const { admin, member, remaining } = await teamWith(safe.safe.target, light);
    const { routes, isFinished } = await admin.checkRemoval('leaver', { provider });
    assert.deepEqual(
      [routes, isFinished],
      [[chain.main, light].map(({ route }) => ({ routeId: route.id, name: null, isAppointed: true })), false],
    );
    assert.match(await remaining(), /link is not revoked/);

    const { id } = await member.send(requestApproval(light.route, DIGEST));
    await admin.revoke('leaver');
    await safe.rule('removeLimit', light.route.id, ZERO);
    await safe.rule('setRoute', other.route.id);
    assert.match(await remaining(), new RegExp(`^Approval ${id} is open.*$`));
    await admin.withdraw(id);
    assert.equal((await admin.checkRemoval('leaver', { provider })).isFinished, true);
    assert.match(await remaining({}), /No chain was asked/);
    assert.match(await remaining({ provider, keyIds: [] }), /no key of theirs/);
    await assert.rejects(admin.checkRemoval('nobody'), refusal('NOT_FOUND'));
  });

  it("counts an executor's recovery route, and needs a revocation where there is no route", async () => {
    const { executor } = await startExecutor();
    const [team, bare] = [await teamWith(executor.target, other), await teamWith(provider.address, other)];
    for (const { admin } of [team, bare]) await admin.revoke('leaver');
    assert.match(await team.remaining(), new RegExp(`still has route ${other.route.id}`));
    assert.match(await bare.remaining(), /is not revoked, and the team has no account/);
    await revoke(3);
    assert.deepEqual([await team.remaining(), await bare.remaining()], ['', '']);
    await assert.rejects((await teamWith(executor.target, other, 1)).remaining(), refusal('WRONG_CHAIN'));
  });
});
