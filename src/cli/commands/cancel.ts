import { ensure } from '../../base/errors.js';
import { cancelApproval, ensureCancellable } from '../../chain/lifecycle/cancel.js';
import { requestCancellation } from '../../requests/contract.js';
import { safeOf } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import { readRequest } from '../../review/reading.js';
import { holding } from '../../review/sources.js';
import type { Command } from '../command.js';
import { fetchOperand } from '../inbox.js';
import { load } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING, sent } from '../network.js';
import { FORCE, Output } from '../output.js';
import { NAMES, openSafe, routeFiles, saveForOwners } from '../owners.js';
import { factsFrom } from '../reader.js';
import { readingLines, recapLines, wrote } from '../show.js';
import { confirm, print, YES } from '../terminal.js';

export const cancel: Command = {
  operand: '<approval or id>',
  options: {
    out: { value: 'file', help: "Send nothing, and write what the Safe's owners must run" },
    'by-route': {
      help: 'With --out: write a cancellation for the route to sign, as for any contract but a Safe',
    },
    ...FORCE,
    ...SENDING,
    ...NAMES,
    ...YES,
  },
  example: 'oms cancel approval.json --out cancel.json',
  async run(args) {
    ensure(args.flag('out') || !args.flag('by-route'), 'INVALID_ARGUMENT', '--by-route goes with --out.');
    const output = args.flag('out') ? Output.of(args, [args.file, ...routeFiles(args)]) : undefined;
    const approval = (await fetchOperand(args))?.item.approval ?? load('approval', args.file);
    const provider = await openChain(args, chainIdsOf(approval));
    await ensureCancellable(provider, approval, chainOptions(args));
    const facts = await factsFrom(provider, args, approval);
    const reading = readRequest(approval, facts);
    print(process.stderr, readingLines(reading));

    if (!output) {
      ensure(
        args.flag('wallet') || process.env.OMS_WALLET_KEY,
        'INVALID_ARGUMENT',
        "Give the wallet of a key's controller, with --wallet or OMS_WALLET_KEY, or --out to write what others must run.",
      );
      const wallet = await openWallet(args, provider);
      await confirm(args, 'Cancel this for good?', recapLines(reading));
      return sent(
        [await cancelApproval(wallet, approval, chainOptions(args))],
        { state: 'cancelled' },
        'It is cancelled.',
      );
    }
    const safe = safeOf(approval);
    if (safe && !args.flag('by-route'))
      return saveForOwners(
        output,
        await (await openSafe(args, safe)).safe.owners.cancelApproval(approval),
        holding([approval], facts),
      );
    const cancellation = requestCancellation(approval);
    output.save(cancellation);
    const lines = [
      'Nothing has changed yet: the route signs this like any approval, and then oms execute sends it.',
    ];
    return wrote({ json: { digest: cancellation.digest }, lines }, output.path);
  },
};
