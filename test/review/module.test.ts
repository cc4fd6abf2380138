/** The second module's calls in words, and which of a Safe's two modules a call is for. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { transferCall } from '../../src/requests/calls.js';
import { moduleAddressOf } from '../../src/requests/safe.js';
import { readOwnerCalls } from '../../src/review/reading.js';
import { DIGEST } from '../support/fixtures.js';
import {
  ACME,
  BOB,
  byOwners,
  call,
  facts,
  MODULE,
  multiSend,
  OTHER,
  readTx,
  SAFE,
  UNREADABLE,
  USDC,
} from './requests.js';

const FIRST = moduleAddressOf(SAFE, 1);
const DAY = 86_400;
const reset = call(MODULE, 'reset()');
const enable = (module: string) => call(SAFE, 'enableModule(address)', module);

describe("a call to the Safe's module", () => {
  it('has a sentence and a verdict, also in a SafeTx, and is unreadable where it does not exist', () => {
    for (const [signature, args, sentence, warning] of [
      ['setDelay(uint256)', [DAY], "Make the main route's approvals wait a day", /if it is now over a day/],
      ['setDelay(uint256)', [0], "Let the main route's approvals be executed with no wait", /leaves no wait/],
      ['setDelay(uint256)', [30 * DAY], "Make the main route's approvals wait 30 days", /^$/],
      ['setDelay(uint256)', [31 * DAY], "Make the main route's approvals wait 31 days", /will fail/],
      ['setGuardian(address,bool)', [BOB, true], `Make ${BOB} a guardian`, /alone cancel any approval/],
      [
        'setGuardian(address,bool)',
        [BOB, false],
        `Take ${BOB} off the named guardians`,
        /removes a safeguard/,
      ],
      ['setPayee(address,bool)', [BOB, true], `Put ${BOB} on the list of payees`, /lets lighter routes pay/],
      ['setPayee(address,bool)', [BOB, false], `Take ${BOB} off the list of payees`, /^$/],
      ['setOnlyPayees(bool)', [true], 'Let lighter routes pay only the listed payees', /^$/],
      ['setOnlyPayees(bool)', [false], 'Let lighter routes pay anyone', /list of payees off/],
      [
        'carrySpent(address)',
        [FIRST],
        'Count against each limit what was spent of it in the first module',
        /^$/,
      ],
      [
        'carrySpent(address)',
        [BOB],
        `Count against each limit what was spent of it at ${BOB}`,
        /not this Safe's/,
      ],
      ['pause()', [], 'Pause the module', /stops every route/],
      ['restart()', [], 'Restart the module, which voids every outstanding approval', /ends any pause/],
      ['reset()', [], "Clear all the module's rules, and void every outstanding approval", /drops the wait/],
      [
        'veto(bytes32,uint256)',
        [DIGEST, 7],
        `Cancel the approval of route ${DIGEST} with nonce 7`,
        /only a nonce/,
      ],
    ] as const) {
      const each = call(MODULE, signature, ...args);
      for (const { headline, warnings } of [byOwners(each), readTx(multiSend([each]))]) {
        assert.equal(headline, sentence);
        assert.match(warnings.join(), warning);
      }
      // Elsewhere, `pause` is OpenZeppelin's.
      for (const to of signature === 'pause()' ? [FIRST] : [FIRST, OTHER])
        assert.deepEqual(byOwners({ ...each, to }).warnings, [`This ${UNREADABLE}`]);
    }
  });

  it('is held against the present wait, where the reader knows it', () => {
    const delays = new Map([[SAFE, DAY]]);
    const said = (seconds: number) =>
      readOwnerCalls(SAFE, '1', [call(MODULE, 'setDelay(uint256)', seconds)], { ...facts, delays }).warnings;
    assert.deepEqual(said(DAY), []);
    assert.match(said(3600).join(), /shortens the wait from a day to an hour/);
  });

  it('says when it is to the first', () => {
    assert.equal(
      byOwners(call(FIRST, 'setOpen(bool)', true)).headline,
      'Let anyone submit approvals, in the first module',
    );
    assert.match(byOwners(enable(FIRST)).warnings.join(), /first module, which has no wait/);
    for (const module of [FIRST, MODULE])
      assert.match(byOwners(transferCall(USDC, module, 1n)).warnings.join(), /cannot pay anything out/);
  });

  it('is cleared before it is switched on, and in silence only then', () => {
    assert.deepEqual(byOwners(reset, enable(MODULE)).warnings, [
      `Call 2 changes who controls the Safe: the routes of its module, ${MODULE}, can then pay without the owners.`,
    ]);
    assert.match(byOwners(enable(MODULE)).warnings.join(), /does not clear the module first/);
    const disable = call(SAFE, 'disableModule(address,address)', OTHER, MODULE);
    assert.match(byOwners(disable, reset, enable(MODULE)).warnings.join(), /drops the wait/);
  });

  it('warns once of many payees, and of each look-alike', () => {
    const alike = `${ACME.slice(0, 20)}0${ACME.slice(21)}`;
    const { headline, warnings } = byOwners(
      ...[BOB, OTHER, alike].map((each) => call(MODULE, 'setPayee(address,bool)', each, true)),
    );
    assert.equal(headline, 'Make 3 changes to the list of payees');
    assert.equal(warnings.length, 2);
    assert.match(warnings.join(), /later calls add 2 more payees.*looks like Acme/);
    assert.match(
      byOwners(call(MODULE, 'setGuardian(address,bool)', alike, true)).warnings.join(),
      /looks like Acme/,
    );
  });
});
