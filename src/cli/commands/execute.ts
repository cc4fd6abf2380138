import { ensure } from '../../base/errors.js';
import { executeApproval } from '../../chain/execute.js';
import { chainIdsOf } from '../../review/chains.js';
import { reviewSigned } from '../../review/review.js';
import type { Command } from '../command.js';
import { loadSigned } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING, sent } from '../network.js';
import { factsFrom, READER } from '../reader.js';
import { showReview } from '../show.js';
import { confirm, print, YES } from '../terminal.js';
import { readTrust, ROUTE } from '../trust.js';

export const execute: Command = {
  operand: '<approval or batch>',
  options: { ...ROUTE, ...SENDING, ...READER, ...YES },
  example: 'oms execute approval.json',
  async run(args) {
    const trust = readTrust(args);
    const signed = loadSigned(args.file, trust.route);
    const provider = await openChain(args, chainIdsOf(signed));
    // The contract takes only its own routes, so the file's will do unless the user names one.
    const review = reviewSigned(signed, {
      routeId: signed.route.id,
      ...trust,
      facts: await factsFrom(provider, args, signed),
    });
    print(process.stderr, [...showReview(review, { raw: args.flag('raw') }).lines, '']);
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
        ),
    });
    return sent(
      [receipt],
      { state: 'executed', reading: review.reading },
      `Executed: ${review.reading.headline}`,
    );
  },
};
