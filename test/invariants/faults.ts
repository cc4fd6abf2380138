/** The faults that `plant-faults.ts` plants. */
import type { Subject } from './fuzz.js';

/** For each invariant of SECURITY.md: what is wrong, a piece of the source, and what replaces that. */
type Faults = Record<string, [string, string, string][]>;

const MODULE: Faults = {
  Signed: [
    ['queueing needs no signature', '!registry().verify(routeId, digest, approval.signature)', 'false'],
    ['anyone submits', '!maySubmit(msg.sender)', 'false'],
  ],
  Once: [
    [
      'executing spends no nonce',
      '_mark(nonces, routeId, nonce);\n        emit OrderedApprovals.ApprovalUsed',
      'if (isUsed(nonces, routeId, nonce)) revert();\n emit OrderedApprovals.ApprovalUsed',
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
    ['spending is carried into another period', ' || limits[index].period != earlier.period', ''],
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

const EXECUTOR: Faults = {
  Signed: [
    [
      'a cancellation needs no signature',
      'approval.deadline);\n        OrderedApprovalRules.checkSignature(_registry, routeId, digest, approval.signature);\n    }\n\n    /// @notice',
      'approval.deadline);\n }\n /// @notice',
    ],
    ['it expires a second late', 'block.timestamp > deadline', 'block.timestamp - 1 > deadline'],
  ],
  Once: [['a spent nonce works again', 'if (isUsed(nonces, routeId, nonce))', 'if (false)']],
  Epoch: [
    ['an earlier one works', 'epochIn(nonce) != present', 'epochIn(nonce) > present'],
    ['a replaced recovery route keeps it', '++epochOf[recoveryRoute];', ''],
  ],
  Roles: [
    [
      'the recovery route can make calls',
      '_useApprovalOf(routeId, typeHash, fields, approval);',
      `bytes32 digest = approvalDigest(typeHash, fields, approval.nonce, approval.deadline);
       if (typeHash == EXECUTOR_CALLS && registry().verify(recoveryRoute, digest, "")) routeId = recoveryRoute;
       _useApprovalOf(routeId, typeHash, fields, approval);`,
    ],
    ['one route can have both', 'route_ == recoveryRoute_', 'false'],
    [
      'an unknown route can be appointed',
      '_setRoutes(route, _live(newRoute));',
      '_setRoutes(route, newRoute);',
    ],
  ],
  Whole: [
    [
      'a failed payment is passed over',
      'if (!ok) revert CallFailed',
      'if (!ok && data.length != 0) revert CallFailed',
    ],
    ['the floor of gas is ignored', 'NonceTerms.checkGas(approval.nonce);', ''],
    ['a rehearsal is kept', 'revert Rehearsed(before - gasleft());', '_isRunning = false;'],
  ],
  Alone: [
    ['a call can come back', '_isRunning = true;\n        _;', '_;'],
    ['it can call itself', 'to == address(this) || to == address(0))', 'to == address(0))'],
  ],
  Genuine: [
    ['anyone can give the implementation routes', 'msg.sender != _implementation || ', ''],
    [
      'the address ignores the recovery route',
      'abi.encode(route_, recoveryRoute_, salt)',
      'abi.encode(route_, salt)',
    ],
    ['none is recorded', 'isExecutor[executor] = true;', ''],
  ],
  Live: [['creating one again fails', 'if (executor.code.length != 0) return executor;', '']],
};

export const FAULTS: Record<Subject, Faults> = { Module: MODULE, Executor: EXECUTOR };
