import { Batch, withHints } from '../../approval/batch.js';
import { reviewSigned } from '../../review/review.js';
import { calldataOf } from '../../chain/lifecycle/calldata.js';
import { ensure } from '../../base/errors.js';
import type { Command } from '../command.js';
import { loadSigned } from '../input.js';

export const calldata: Command = {
  operand: '<approval or batch>',
  options: {
    as: {
      value: 'form',
      help: "signature (the default), approval (OrderedApprovals' tuple), verify (a whole call to the registry) or account (ERC-7739)",
    },
    hints: { help: 'For a batch: add hints, which save gas. A registry of version 1 reads them as false' },
  },
  example: 'oms calldata approval.json --as approval',
  run(args) {
    const loaded = loadSigned(args.file);
    ensure(loaded instanceof Batch || !args.flag('hints'), 'INVALID_ARGUMENT', '--hints goes with a batch.');
    const signed = loaded instanceof Batch && args.flag('hints') ? withHints(loaded) : loaded;
    const forms = new Map(
      Object.entries<string | undefined>({ ...calldataOf(signed) }).filter(([, data]) => data),
    );
    const data = forms.get(args.optional('as') ?? 'signature');
    ensure(data, 'INVALID_ARGUMENT', `For this file, --as is one of: ${[...forms.keys()].join(', ')}.`);
    // Against its own route, which is enough to save a transaction that would fail.
    const { status, summary } = reviewSigned(signed);
    ensure(status === 'approved', 'INVALID_SIGNATURE', summary);
    return { json: { calldata: data, routeId: signed.route.id }, lines: [data] };
  },
};
