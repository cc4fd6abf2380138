import { ensure } from '../../base/errors.js';
import { executeApproval } from '../../chain/lifecycle/execute.js';
import { chainIdsOf } from '../../review/chains.js';
import { reviewSigned } from '../../review/review.js';
import type { Command } from '../command.js';
import { fetchOperand, itemLines } from '../inbox.js';
import { loadSigned } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING, sent } from '../network.js';
import { COPIES, factsFrom, READER } from '../reader.js';
import { recapLines, showReview } from '../show.js';
import { confirm, print, YES } from '../terminal.js';
import { readTrust, ROUTE } from '../trust.js';

export const execute: Command = {
  operand: '<approval, batch or id>',
  options: { ...ROUTE, ...COPIES, ...SENDING, ...READER, ...YES },
  example: 'oms execute approval.json',
  async run(args) {
    const trust = readTrust(args);
    const fetched = await fetchOperand(args);
    const signed = fetched?.item.approval ?? loadSigned(args.file, trust.route);
    const provider = await openChain(args, chainIdsOf(signed));
    // The contract takes only its own routes, so the file's will do unless the user names one.
    const review = reviewSigned(signed, {
      routeId: signed.route.id,
      ...trust,
      facts: await factsFrom(provider, args, signed),
    });
    print(process.stderr, [
      ...showReview(review, { raw: args.flag('raw') }).lines,
      ...itemLines(fetched?.item),
      '',
    ]);
    ensure(
      !fetched?.item.withdrawal,
      'CANCELLED',
      'Its requester has withdrawn it. To execute it all the same, fetch it as a file.',
    );
    ensure(review.status !== 'other-route', 'WRONG_ROUTE', review.summary);
    ensure(review.status !== 'invalid', 'INVALID_SIGNATURE', review.summary);
    ensure(review.status === 'approved', 'INCOMPLETE_APPROVAL', review.summary);

    const wallet = await openWallet(args, provider);
    const receipt = await executeApproval(wallet, signed, {
      ...chainOptions(args),
      confirm: (gas) =>
        confirm(
          args,
          `The simulation passed, at ${gas.toLocaleString('en-US')} gas. Send it from ${wallet.address}?`,
          recapLines(review.reading),
        ),
    });
    // The payment has been made, so a failure to say so must not read as one.
    await fetched?.inbox.markExecuted(fetched.item.id, receipt.hash).catch((error: Error) => {
      print(process.stderr, [`Warning: The inbox still lists it as open. ${error.message}`]);
    });
    return sent(
      [receipt],
      { state: 'executed', reading: review.reading },
      `Executed: ${review.reading.headline}`,
    );
  },
};
