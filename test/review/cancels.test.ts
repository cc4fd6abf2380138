import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { encodeFile } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { requestCancellation } from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { omsIn } from '../support/cli.js';
import { ZERO } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { BOB, SAFE, terms } from './requests.js';

const route = routeOf([standardKey(1, 'ann')], [1, 1]);
const [approval, other] = [1, 2].map((nonce) =>
  requestSafeCalls(route, {
    safe: SAFE,
    chainId: 1n,
    calls: [transferCall(ZERO, BOB, BigInt(nonce) * 10n ** 18n)],
    memo: '',
    ...terms,
    nonce,
  }),
);
const cancellation = requestCancellation(approval!);
const cwd = tempDir();
const oms = omsIn(cwd, { XDG_CONFIG_HOME: cwd });
const SAYS_WHAT = /Cancel this route's approval with nonce 1 at \w+: Pay 1 ETH/;

describe('oms shows what a cancellation cancels', () => {
  it('from --cancels, which must be the right approval', async () => {
    for (const [name, value] of Object.entries({ approval, other, cancellation }))
      writeFileSync(join(cwd, `${name}.json`), encodeFile(value!));
    await oms.expect(0, 'inspect cancellation.json --cancels approval.json', SAYS_WHAT);
    await oms.expect(2, 'inspect cancellation.json --cancels other.json', /does not cancel other\.json/);
  });

  it('from the inbox, for an id', async () => {
    const link = await (await startInbox({ after })).invite('Acme', 'ann');
    const inbox = await connectInbox(link);
    await inbox.shareRoute(route, 'main');
    for (const each of [approval!, other!]) await inbox.send(each);
    await oms.expect(0, `status ${(await inbox.send(cancellation)).id}`, SAYS_WHAT, { OMS_LINK: link });
  });
});
