/** An executor from the command line: its guide, and then what the guide leaves out. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { connectSafe } from '../../src/chain/index.js';
import { decodeFile, encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { startReceiver } from '../inbox/members.js';
import { omsIn } from '../support/cli.js';
import { signAll } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { compilePool, TIMELOCK } from '../support/pool.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { underARoute } from './under-a-route.js';

const { url, wallet, provider, stop } = await startAnvil(11155111);
after(stop);
const [cfo, board] = [standardKey(1, 'cfo', PAYEE), standardKey(2, 'board', wallet.address)];
const [route, recovery] = [routeOf([cfo], [1, 1]), routeOf([board], [1, 1])];
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet);
const oms = omsIn(tempDir(), { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey, OMS_PASSWORD: 'pass' });
const read = (name: string) => readFileSync(join(oms.cwd, name), 'utf8');
const write = (name: string, text: string) => writeFileSync(join(oms.cwd, name), text);
write('route.json', encodeFile(route));
write('recovery.json', encodeFile(recovery));
const deploy = 'executor --route route.json --recovery recovery.json';
const { address } = await oms.json(deploy);
const from = `--from sep:${address} --route route.json --known-route recovery.json`;
await token.mint(address, 100_000_000n);

function execute(name: string, signer = cfo) {
  write(name, encodeFile(signAll(decodeFile('approval', read(name)), [signer])));
  return oms.expect(0, `execute ${name} --yes`, /Executed/);
}

describe('oms, with an executor', () => {
  it('follows the guide', (t) => underARoute(t, compilePool(TIMELOCK)));

  it('finds it again, and warns of routes that are unknown or share a key', async () => {
    const again = await oms.json(deploy);
    assert.deepEqual([again.address, again.transactions, again.warnings], [address, [], []]);
    assert.match(again.notes.join(), /another chain.*first two routes/);
    await oms.expect(0, `executor show --executor ${address}`, /first two routes[^]*no copy of route/);
    write('both.json', encodeFile(routeOf([cfo, board], [1, 2])));
    await oms.expect(0, 'executor --route route.json --recovery both.json', /share a key/);
  });

  it("pays a spreadsheet, a Builder's file and a bare transfer", async () => {
    write('pay.csv', `token_address,receiver,amount\n${tokenAddress},${PAYEE},1.5\n`);
    await oms.expect(0, `pay ${from} --csv pay.csv --out csv.json`, /^Pay 1\.50 USDC/);
    await execute('csv.json');
    const data = token.interface.encodeFunctionData('transfer', [PAYEE, 2_000_000]);
    const batch = {
      chainId: 11155111n,
      name: '',
      description: '',
      calls: [{ to: tokenAddress, value: 0n, data }],
    };
    write('other.json', encodeCalls({ ...batch, safe: safeAddress }));
    await oms.expect(2, `pay ${from} --calls other.json --out built.json`, /another Safe/);
    write('calls.json', encodeCalls({ ...batch, safe: address }));
    await oms.expect(0, `pay ${from} --calls calls.json --out built.json`, /^Pay 2 USDC/);
    await execute('built.json');
    assert.equal(await token.balanceOf(PAYEE), 3_500_000n);

    await wallet.sendTransaction({ to: address, value: 10n ** 18n });
    await oms.expect(0, `call sep:${PAYEE} --value 0.25ether ${from} --out coin.json`, /^Pay 0\.25 ETH/);
    await execute('coin.json');
    assert.equal(await provider.getBalance(PAYEE), 25n * 10n ** 16n);
  });

  it('calls from a Safe too, keeps the typed function out of the file, and refuses what cannot work', async () => {
    await oms.expect(0, 'deploy');
    await runAsOwners(encodeCalls(await (await connectSafe(wallet, safeAddress)).owners.addModule(route)));
    const mint = ['call', tokenAddress, 'mint(address receiver,uint256)', PAYEE, '1e6'];
    const rest = '--route route.json --memo Vote --deadline 1h --out mint.json'.split(' ');
    await oms.expect(0, [...mint, '--from', safeAddress, ...rest], /mint\(receiver: [^]*needs their own/);
    assert.doesNotMatch(read('mint.json'), /mint|receiver/);
    const before = await token.balanceOf(PAYEE);
    await execute('mint.json');
    assert.equal(await token.balanceOf(PAYEE), before + 1_000_000n);

    const call = `call ${tokenAddress} ${from} --out no.json`;
    await oms.expect(2, call, /Say what to do/);
    await oms.expect(2, `--json ${call} f(int8,string) -5 -- --help`, /"REVERTED"/);
    await oms.expect(
      2,
      `call ${PAYEE} --value 1 --from ${PAYEE} --route route.json --out no.json`,
      /no Safe.*executor/,
    );
  });

  it('carries a call through an inbox, and cancels another, with no word of a Safe', async (t) => {
    const { received, webhook } = await startReceiver(t);
    const server = await startInbox(t, { webhook });
    const member = { OMS_LINK: await server.invite('Pool', 'cfo'), XDG_CONFIG_HOME: tempDir() };
    let said = '';
    async function say(status: number, line: string, pattern: RegExp, env = {}) {
      const { text } = await oms.expect(status, line, pattern, { ...member, ...env });
      said += text;
      return text;
    }
    const pay = `call ${tokenAddress} transfer(address,uint256) ${PAYEE} 7e6 ${from}`;
    write('cfo.keystore.json', encodeFile(await lockKey(cfo, 'pass')));
    await say(0, `${pay} --out sent.json`, /^Pay 7 USDC/);
    const { id } = JSON.parse(await say(0, 'send sent.json --json', /id/));
    await say(0, 'inbox --view open --known-route recovery.json', /Pay 7 USDC[^]*\(board\)/);
    await say(0, `sign ${id} --keystore cfo.keystore.json --route route.json --yes`, /recovery route/);
    await say(0, `status ${id}`, /Ready\./);
    await say(0, `execute ${id} --yes`, /Executed: Pay 7 USDC/);
    const notice = await until(() => received.find(({ json }) => json.type === 'approval.ready'));
    assert.match(notice.json.text, /Pay 7,000,000/);
    await say(0, 'history --out history.csv', /Wrote/);
    assert.match(read('history.csv'), new RegExp(`executed.*Pay 7,000,000 .*${PAYEE}`));

    await say(0, `${pay} --out wrong.json`, /Wrote/);
    await say(2, 'cancel wrong.json', /wallet of a key's controller.*the route must sign/, {
      OMS_WALLET_KEY: '',
    });
    await say(2, 'cancel wrong.json --yes', /may not cancel alone\. The route can/);
    await say(0, 'cancel wrong.json --out cancel.json', /the route signs this/);
    await execute('cancel.json');
    await say(1, 'status wrong.json', /Cancelled\./);
    assert.doesNotMatch(said, /Safe|module/);
  });

  it('lets the recovery route appoint its successor, and says when a route has stopped', async () => {
    const heir = standardKey(3, 'heir', wallet.address);
    write('heir.json', encodeFile(routeOf([heir], [1, 1])));
    write('heir.pub.json', encodeFile(heir.certifiedKey));
    await oms.expect(0, 'publish heir.json');
    const replace = `executor replace --executor ${address} --route recovery.json --out change.json`;
    await oms.expect(2, replace, /Give --new-route or --new-recovery/);
    await oms.expect(0, `${replace} --new-recovery heir.json`, /recovery route.*heir/);
    await execute('change.json', board);
    await oms.expect(0, 'revoke heir.pub.json --yes');
    await oms.expect(0, `executor show --executor ${address}`, /can approve nothing more/);
  });
});
