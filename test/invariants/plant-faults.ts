// Plants one fault at a time in a copy of the module, and fails unless the fuzzing blames the invariant that it breaks.
// Give the names of invariants to try only theirs.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { compile } from '../support/solc.js';
import { CACHE, fuzz } from './fuzz.js';

const MODULE = 'contracts/safe/OrderedSafeModule.sol';

/** For each invariant of SECURITY.md: what is wrong, a piece of the source, and what replaces that. */
const FAULTS: Record<string, [string, string, string][]> = {
  Signed: [
    ['queueing needs no signature', '!registry().verify(routeId, digest, approval.signature)', 'false'],
    ['anyone submits', '!maySubmit(msg.sender)', 'false'],
  ],
  Once: [
    [
      'executing spends no nonce',
      '_spendNonce(routeId, nonce);\n        digest',
      'if (isNonceUsed(routeId, nonce)) revert();\n digest',
    ],
    [
      'a veto is lost while the queue is empty',
      '_cancelApproval(routeId, nonce);\n        emit Vetoed',
      'if (isNonceUsed(routeId, nonce) || _queue[_restarts].length != 0) _cancelApproval(routeId, nonce);\n emit Vetoed',
    ],
  ],
  Wait: [
    ['it ends a second early', 'Time.timestamp() < since + delay', 'Time.timestamp() + 1 < since + delay'],
    ['nothing need be queued', 'since == 0', 'false'],
    ['queueing again moves the time', '_queuedAt[routeId][digest] != 0', 'false'],
  ],
  Pause: [
    ['it stops nothing', 'if (isPaused) revert ModulePaused();', ''],
    ['a new delay ends it', 'delay = uint32(delay_);', '(delay, isPaused) = (uint32(delay_), false);'],
  ],
  Epoch: [
    ['an earlier one works', 'epochIn(nonce) != present', 'epochIn(nonce) > present'],
    ['a replaced route keeps it', '_losePower(route);', '{}'],
  ],
  Limits: [
    ['one more can be spent', 'amount > remaining', 'amount > remaining + 1'],
    [
      'a change forgets what was spent',
      '(limit.amount, limit.period) = (amount, period);',
      '(limit.amount, limit.period, limit.spent) = (amount, period, 0);',
    ],
    [
      'the list of payees binds only ETH',
      'if (!onlyPayees) return;',
      'if (!onlyPayees || token != address(0)) return;',
    ],
  ],
  Rules: [
    ['a route may call the Safe', 'to == address(safe) || ', ''],
    ['a route may call the module', 'if (to != checked)', 'if (to != checked && to != address(this))'],
    [
      'a guardian may restart',
      'function restart() external onlySafe',
      'function restart() external onlyGuardian',
    ],
  ],
  Whole: [
    ['a failed call is passed over', 'if (!ok) revert CallFailed(index, result);', 'if (!ok) return;'],
    ['the floor of gas is ignored', 'gasleft() < needed', 'false'],
  ],
  Live: [['the last of a limit cannot be spent', 'amount > remaining', 'amount >= remaining']],
};

/** Gives the path of an artifact. It is compiled without via-IR, which is much quicker. */
function build(piece: string, replacement: string): string {
  let found = 0;
  const { contracts, errors } = compile([MODULE], false, (source) => {
    found += source.split(piece).length - 1;
    return source.replace(piece, replacement);
  });
  assert.equal(found, 1, `The source must hold this once: ${piece}`);
  assert.ok(contracts?.[MODULE], JSON.stringify(errors));
  const path = `${CACHE}/faulty.json`;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(
    path,
    JSON.stringify({ bytecode: `0x${contracts[MODULE].OrderedSafeModule.evm.bytecode.object}` }),
  );
  return path;
}

for (const invariant of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FAULTS)) {
  assert.ok(FAULTS[invariant], `The invariants are ${Object.keys(FAULTS).join(', ')}.`);
  for (const [fault, piece, replacement] of FAULTS[invariant]) {
    const { passed, output } = await fuzz(build(piece, replacement));
    const complaint = passed ? 'nothing' : (/\[FAIL: (.*)\]/.exec(output)?.[1] ?? output);
    const isCaught = complaint.includes(`${invariant}: `);
    console.log(`${isCaught ? 'Caught' : 'MISSED'}  ${invariant}, ${fault}. Forge said: ${complaint}`);
    if (!isCaught) process.exitCode = 1;
  }
}
