/** The commands for a Safe, off the path that the manual walks. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { decodeFile, encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { casePath, caseText } from '../support/cases.js';
import { omsIn } from '../support/cli.js';
import { signAll } from '../support/fixtures.js';
import { PAYEE, preparePayment } from '../support/payment.js';
import { deadUrl, startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { startProxy } from '../support/proxy.js';
import { fundedSafe } from '../support/team.js';

const { url, wallet, stop } = await startAnvil();
after(stop);
const signers = [standardKey(1, 'clerk'), standardKey(2, 'cfo')];
const [route, recovery] = [routeOf(signers, [1, 2]), routeOf(signers, [1, 1])];
const registry = await deployRegistry(wallet);
for (const each of [route, recovery]) await registry.publishRoute(each);
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet, '1.3.0');
await runAsOwners(encodeCalls(await (await connectSafe(wallet, safeAddress)).owners.addModule(route)));

const oms = omsIn(tempDir(), { OMS_RPC_URL: url });
const paying = { OMS_WALLET_KEY: wallet.privateKey };
const read = (name: string) => readFileSync(join(oms.cwd, name), 'utf8');
const write = (name: string, text: string | Buffer) => writeFileSync(join(oms.cwd, name), text);
const sign = (name: string) =>
  write(name, encodeFile(signAll(decodeFile('approval', read(name)), [signers[0]!])));
const pay = `pay --safe ${safeAddress} --route route.json`;
write('route.json', encodeFile(route));

describe('oms, with a Safe', () => {
  it("pays a spreadsheet's file, in the reader's own words, and asks first", async () => {
    const rows = [
      'Payroll',
      '',
      'Amount;RECEIVER;token_address',
      ...Array(2).fill(`1.000,25;${PAYEE};${tokenAddress}`),
    ];
    write('march.csv', Buffer.from(`\ufeff${rows.join('\r\n')}`, 'utf16le'));
    write('book.csv', `address,name,chainId\n${PAYEE},Acme,31337\n`);
    await oms.expect(
      0,
      `${pay} --csv march.csv --out march.json --address-book book.csv`,
      /2,000\.50 USDC[^]*Acme[^]*Warning: .*[Rr]ow/,
    );
    await Promise.all([
      oms.expect(0, 'inspect march.json --raw', /smallest units[^]*calls\[1\]\.data/, { OMS_RPC_URL: '' }),
      oms.expect(0, 'inspect march.json', /OMS_RPC_URL was not used|smallest units/, {
        OMS_RPC_URL: await deadUrl(),
      }),
      oms.expect(0, 'status march.json', /Pending.*No chain was asked/, { OMS_RPC_URL: '' }),
      oms.expect(1, 'execute march.json --yes', /Incomplete/, paying),
    ]);
    sign('march.json');
    await oms.expect(2, 'execute march.json', /Pass --yes/, paying);
    assert.equal(await token.balanceOf(PAYEE), 0n);
    await oms.expect(0, 'execute march.json --yes', /Executed/, paying);
    assert.equal(await token.balanceOf(PAYEE), 2_000_500_000n);
    assert.equal((await oms.json('status march.json')).state, 'executed');
  });

  it("reads a call with the reader's ABIs, and names the file that is none", async () => {
    const data = token.interface.encodeFunctionData('mint', [PAYEE, 30]);
    const safe = await connectSafe(wallet, safeAddress);
    write('mint.json', encodeFile(await safe.requestCalls(route, [{ to: tokenAddress, value: 0n, data }])));
    write('token.json', `{"abi":${token.interface.formatJson()}}`);
    write('pool.json', '["function setFee(uint256)"]');
    await Promise.all([
      oms.expect(
        0,
        'inspect mint.json --abi pool.json --abi token.json',
        /^Call mint\(to: 0x\w+, amount: 30\) on/,
      ),
      oms.expect(2, 'inspect mint.json --abi route.json', /route\.json: An ABI is a list/),
    ]);
  });

  it('takes calls from a Transaction Builder file, and writes its cancellation for the owners', async () => {
    const approve = token.interface.encodeFunctionData('approve', [PAYEE, 2n ** 256n - 1n]);
    const batch = {
      chainId: 31337n,
      safe: safeAddress,
      name: '',
      description: '',
      calls: [{ to: tokenAddress, value: 0n, data: approve }],
    };
    write('calls.json', encodeCalls(batch));
    const [{ to }] = JSON.parse(caseText('builder-blank-chain.json')).transactions;
    await (wallet.provider as any).send('anvil_setCode', [to, '0x00']);
    write('abroad.json', encodeCalls({ ...batch, chainId: 1n }));
    write('theirs.json', encodeCalls({ ...batch, safe: PAYEE }));
    await Promise.all([
      oms.expect(0, `${pay} --calls calls.json --out allow.json`, /Warning: .*unlimited/i),
      oms.expect(2, `${pay} --calls abroad.json --out x.json`, /for chain 1/),
      oms.expect(
        0,
        `${pay} --calls ${casePath('builder-blank-chain.json')} --out blank.json`,
        /Warning: .*taken to be for chain 31337/,
      ),
      oms.expect(2, `${pay} --to eth:${PAYEE} --amount 1 --out x.json`, /--to is for chain 1 \(Ethereum\)/),
      oms.expect(2, `${pay} --calls theirs.json --out x.json`, /another Safe/),
      oms.expect(2, `${pay} --to ${PAYEE} --amount 1,250 --out x.json`, /--decimal-mark/),
    ]);
    await oms.expect(0, 'cancel allow.json --out cancel.json', /Transaction Builder/);
    await runAsOwners(read('cancel.json'));
    await oms.expect(1, 'status allow.json', /Cancelled/);
  });

  it("checks a Treasury's domain before anyone signs, and executes its cancellation", async (t) => {
    await preparePayment(wallet, [registry.address, route.id, recovery.id], join(oms.cwd, 'payment.json'));
    write('typo.json', read('payment.json').replace('"version":"1"', '"version":"1.0"'));
    const request = `request --route route.json --deadline 1d --rpc ${url} --typed-data`;
    await Promise.all([
      oms.expect(2, `${request} typo.json --out x.json`, /version "1", and the request has "1\.0"/),
      oms.expect(0, `${request} payment.json --out t.json`, /Pay 0\.25 ETH/),
    ]);
    await oms.expect(0, 'cancel t.json --out stop.json', /the route signs this/);
    sign('stop.json');
    await oms.expect(0, 'execute stop.json --yes', /Executed/, paying);
    write('clerk.json', encodeFile(await lockKey(signers[0]!, 'a long password')));
    await oms.expect(1, `sign t.json --keystore clerk.json --yes`, /Nothing was signed.*cancelled/);
    // With neither logs nor receipts, a spent nonce may as well have been cancelled.
    const forgetful = await startProxy(t, url, async ({ method }) =>
      /Logs|Receipts/.test(method) ? { error: { code: -32601, message: 'not served' } } : undefined,
    );
    await oms.expect(1, 'status t.json', /Spent/, { OMS_RPC_URL: forgetful });
    const noLogs = await startProxy(t, url, ({ method }) =>
      method === 'eth_getLogs' ? { error: { code: -32601, message: 'not served' } } : undefined,
    );
    await oms.expect(1, 'status t.json', /Cancelled/, { OMS_RPC_URL: noLogs });
    sign('t.json');
    await oms.expect(1, 'execute t.json --yes', /cancelled/, paying);
  });

  it('writes changes of submitters, and switches the module off', async () => {
    await oms.expect(0, `safe submitters --safe ${safeAddress} --add ${PAYEE} --open --out who.json`);
    await runAsOwners(read('who.json'));
    await oms.expect(0, `safe disable --safe ${safeAddress} --out off.json`);
    await runAsOwners(read('off.json'));
    const { isEnabled, isOpen, submitters, routeId } = await oms.json(`safe show --safe ${safeAddress}`);
    assert.deepEqual([isEnabled, isOpen, submitters, routeId], [false, true, [PAYEE], route.id]);
  });
});
