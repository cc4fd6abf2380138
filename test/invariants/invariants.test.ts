/** Forge's stateful fuzzing of the invariants in SECURITY.md, and the proof that it got to where they bite. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fuzz } from './fuzz.js';

/** A refusal counts only if it had no other cause. */
const refusals = (action: string, causes: string[]) => causes.map((cause) => `${action} refused. ${cause}`);

const RULE_CHANGES = [
  ...[
    'setRoute',
    'setLimit',
    'removeLimit',
    'moveLimit',
    'carrySpent',
    'setDelay',
    'setPayee',
    'setOnlyPayees',
  ],
  ...['setGuardian', 'setSubmitter', 'setOpen', 'restart', 'reset', 'cancel'],
];
const STALE = ['Epoch: it is of an earlier one', 'Epoch: it is of a later one', 'Once: its nonce was vetoed'];
const UNFIT = [
  ...STALE,
  'Signed: the route did not sign it',
  'Signed: the caller is no submitter',
  'Pause: it is paused',
  'Pause: it is switched off',
  'Whole: it has no calls',
];

const MODULE_PATHS = [
  ...['execute after a wait', 'execute with no delay', 'execute within a limit', 'execute to listed payees'],
  ...['queue', 'veto of a queued approval', 'pause', 'simulate', 'carrySpent into a limit', ...RULE_CHANGES],
  ...RULE_CHANGES.flatMap((action) => refusals(action, ['Rules: the caller is not the Safe'])),
  ...refusals('pause', ['Rules: the caller is no guardian']),
  ...refusals('veto', [...STALE, 'Rules: the caller is no guardian']),
  ...refusals('queue', [
    ...UNFIT,
    'Wait: it is not the main route',
    'Wait: there is no delay',
    'Wait: it would expire first',
    'Wait: it is queued already',
  ]),
  ...refusals('execute', [
    ...UNFIT,
    'Signed: it has expired',
    'Once: its nonce was used',
    'Once: its nonce was cancelled',
    'Wait: it is not queued',
    'Wait: it is early',
    'Limits: the route has none',
    'Limits: it is no transfer',
    'Limits: it is over the limit',
    'Limits: it moves nothing',
    'Limits: the payee is not listed',
    'Rules: it calls a part of the Safe',
    'Whole: a call fails',
    'Whole: there is too little gas',
  ]),
];

const NO_ROLE = ['Roles: one route would have both', 'Roles: a new route cannot sign'];
const UNAPPROVED = [
  'Signed: nobody signed just this',
  'Signed: it has expired',
  'Once: its nonce was cancelled',
  'Epoch: it is of an earlier one',
  'Epoch: it is of a later one',
  'Roles: a route with no role signed it',
];

const EXECUTOR_PATHS = [
  ...['execute', 'replaceRoute', 'recoverRoute', 'replaceRecoveryRoute', 'cancelByApproval', 'simulate'],
  ...['create', 'create of one that is there'],
  ...refusals('create', NO_ROLE),
  ...refusals('initialize', ['Genuine: only create gives first routes']),
  ...refusals('cancelByApproval', ['Signed: nobody signed just this']),
  ...refusals('execute', [
    ...UNAPPROVED,
    'Once: its nonce was used',
    'Roles: the recovery route signed it',
    'Alone: it calls the executor',
    'Alone: a call comes back',
    'Whole: it has no calls',
    'Whole: a call fails',
    'Whole: there is too little gas',
  ]),
  ...refusals('replaceRoute', [...UNAPPROVED, ...NO_ROLE, 'Roles: the recovery route signed it']),
  ...['recoverRoute', 'replaceRecoveryRoute'].flatMap((action) =>
    refusals(action, [...UNAPPROVED, ...NO_ROLE, 'Roles: the main route signed it']),
  ),
];

for (const [title, subject, suites, paths] of [
  ['the Safe module, fuzzed on each release of Safe', 'Module', 3, MODULE_PATHS],
  ['the executor, fuzzed', 'Executor', 1, EXECUTOR_PATHS],
] as const) {
  const { passed, output, reached } = await fuzz(subject);

  describe(title, () => {
    it('agrees with the model', () => {
      assert.ok(passed, output);
      assert.equal(
        output.match(/\[PASS\] invariant_\w+\(\) \(runs: 8, calls: 4000, reverts: 0\)/g)?.length,
        suites,
        output,
      );
    });

    it('was taken down every path that the invariants speak of', () => {
      assert.deepEqual(
        paths.filter((path) => !reached.has(path)),
        [],
      );
    });
  });
}
