import type { Approval } from '../../approval/approval.js';
import type { Batch } from '../../approval/batch.js';
import { ensure } from '../../base/errors.js';
import { approvalState } from '../../chain/lifecycle/state.js';
import { chainIdsOf } from '../../review/chains.js';
import { reviewSigned } from '../../review/review.js';
import { isLive, stateWithoutChain } from '../../review/state.js';
import type { Args, Command } from '../command.js';
import { fetchOperand, itemJson, itemLines } from '../inbox.js';
import { loadSigned } from '../input.js';
import { chainOptions, hasChain, openChain } from '../network.js';
import { REGISTRY } from '../options.js';
import { asFound, COPIES, factsFrom, lookUp, READER } from '../reader.js';
import { showReview, stateLine } from '../show.js';
import { readTrust, ROUTE, withPin } from '../trust.js';

async function find(args: Args, approval: Approval | Batch) {
  if (!['chain-id', 'registry'].some((option) => args.flag(option)) && !(await hasChain(args))) {
    const own = stateWithoutChain(approval, Math.floor(Date.now() / 1000));
    const caveat = 'No chain was asked, so it may also have been executed, cancelled or revoked: give --rpc.';
    return {
      facts: (await lookUp(args, approval)).facts,
      state: { ...own, reason: `${own.reason} ${caveat}`, isRouteInForce: false },
    };
  }
  const provider = await openChain(args, chainIdsOf(approval));
  const state = await approvalState(provider, approval, {
    ...chainOptions(args),
    registry: args.optional('registry'),
  });
  return { facts: await factsFrom(provider, args, approval), state };
}

export const status: Command = {
  operand: '<approval, batch or id>',
  options: { ...ROUTE, ...COPIES, ...READER, ...REGISTRY },
  example: 'oms status approval.json',
  async run(args) {
    const item = (await fetchOperand(args))?.item;
    const trust = withPin(readTrust(args), item);
    const approval = item?.approval ?? loadSigned(args.file, trust.route);
    const { facts, state: found } = await find(args, approval);
    const state = asFound(args, found, approval, facts);
    const review = reviewSigned(approval, {
      routeId: state.isRouteInForce ? approval.route.id : undefined,
      ...trust,
      facts,
    });
    ensure(review.status !== 'other-route', 'WRONG_ROUTE', review.summary);
    return {
      json: { ...review, ...(item && itemJson(item, facts)), ...state },
      // The review's own last word is about signatures alone.
      lines: showReview(review, { raw: args.flag('raw') }).lines.toSpliced(
        -1,
        1,
        ...itemLines(item, facts),
        ...(state.members ?? []).map((member) => `Approval ${member.index + 1}: ${stateLine(member)}`),
        stateLine(state),
      ),
      failed: !isLive(state) && state.state !== 'executed',
    };
  },
};
