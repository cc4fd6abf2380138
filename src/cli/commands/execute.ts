/** `oms execute` and `oms queue`, which show a finished approval in the same way before they send it. */
import { Batch } from '../../approval/batch.js';
import { queueApproval } from '../../chain/lifecycle/queue.js';
import { showTime } from '../../review/words.js';
import { ensure } from '../../base/errors.js';
import { executeApproval, ownFunctionFor } from '../../chain/lifecycle/execute.js';
import { chainIdsOf } from '../../review/chains.js';
import { reviewSigned } from '../../review/review.js';
import type { Args, Command } from '../command.js';
import { DESPITE, ensureNoOtherWithdrawal, fetchOperand, itemLines } from '../inbox.js';
import { loadSigned } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING, sent } from '../network.js';
import { COPIES, factsFrom, loadAbis, READER } from '../reader.js';
import { recapLines, showReview } from '../show.js';
import { confirm, print, YES } from '../terminal.js';
import { readTrust, ROUTE } from '../trust.js';

const OPTIONS = { ...ROUTE, ...COPIES, ...SENDING, ...READER, ...YES, ...DESPITE };

/** @param verb What the question asks for. */
async function prepare(args: Args, verb: 'Send' | 'Queue') {
  const trust = readTrust(args);
  const fetched = await fetchOperand(args);
  const signed = fetched?.item.approval ?? loadSigned(args.file, trust.route);
  const provider = await openChain(args, chainIdsOf(signed));
  const facts = await factsFrom(provider, args, signed);
  // The contract takes only its own routes, so the file's will do unless the user names one.
  const review = reviewSigned(signed, { routeId: signed.route.id, ...trust, facts });
  print(process.stderr, [
    ...showReview(review, { raw: args.flag('raw') }).lines,
    ...itemLines(fetched?.item, facts),
    '',
  ]);
  ensure(
    !fetched?.item.withdrawal,
    'CANCELLED',
    `${fetched?.item.withdrawal?.member} has withdrawn it. To send it all the same, fetch it as a file.`,
  );
  ensureNoOtherWithdrawal(args, fetched?.item);
  ensure(review.status !== 'other-route', 'WRONG_ROUTE', review.summary);
  ensure(review.status !== 'invalid', 'INVALID_SIGNATURE', review.summary);
  ensure(review.status === 'approved', 'INCOMPLETE_APPROVAL', review.summary);

  const choice = { function: args.optional('function'), abis: [loadAbis(args)] };
  const own = verb === 'Send' ? ownFunctionFor(signed, choice) : undefined;
  if (own) print(process.stderr, [`It goes to the function ${own.name}.`]);

  const wallet = await openWallet(args, provider);
  const ask = (gas: bigint) =>
    confirm(
      args,
      `The simulation passed, at ${gas.toLocaleString('en-US')} gas. ${verb} it from ${wallet.address}?`,
      recapLines(review.reading),
    );
  return {
    signed,
    fetched,
    wallet,
    reading: review.reading,
    options: { ...chainOptions(args), ...choice, confirm: ask },
  };
}

export const execute: Command = {
  operand: '<approval, batch or id>',
  options: {
    ...OPTIONS,
    function: {
      value: 'signature',
      help: "For a dApp's own struct: the function that takes it, as 'ship(uint256,SignedApproval)'. With --abi, its name will do",
    },
  },
  example: 'oms execute approval.json',
  async run(args) {
    const { signed, fetched, wallet, reading, options } = await prepare(args, 'Send');
    const receipt = await executeApproval(wallet, signed, options);
    // The payment has been made, so a failure to say so must not read as one.
    await fetched?.inbox.markExecuted(fetched.item.id, receipt.hash).catch((error: Error) => {
      print(process.stderr, [`Warning: The inbox still lists it as open. ${error.message}`]);
    });
    return sent([receipt], { state: 'executed', reading }, `Executed: ${reading.headline}`);
  },
};

export const queue: Command = {
  operand: '<approval or id>',
  options: OPTIONS,
  example: 'oms queue approval.json',
  async run(args) {
    const { signed, wallet, reading, options } = await prepare(args, 'Queue');
    ensure(!(signed instanceof Batch), 'INVALID_ARGUMENT', 'A batch is never queued.');
    const { transaction, readyAt } = await queueApproval(wallet, signed, options);
    return {
      json: { state: 'ready', transaction, readyAt, reading },
      lines: [
        `Queued in transaction ${transaction}: ${reading.headline}`,
        `Nothing has been paid. Its wait ends at ${showTime(BigInt(readyAt))}, and then oms execute sends it.`,
      ],
    };
  },
};
