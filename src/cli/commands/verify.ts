import { askRegistry, chainIdsOf } from '../../chain/verdict.js';
import { ensure } from '../../base/errors.js';
import type { Command } from '../command.js';
import { loadSigned } from '../input.js';
import { chainOptions, openChain, RPC } from '../network.js';
import { showReview } from '../show.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

export const verify: Command = {
  summary: 'Check that a route that you trust has approved, in order',
  operand: '<approval or batch>',
  options: {
    ...TRUST,
    registry: { value: 'address', help: 'Also ask this registry, which knows of revocations' },
    ...RPC,
  },
  example: 'oms verify approval.json --route route.json',
  async run(args) {
    const trust = readTrust(args);
    ensure(
      trust.routeId,
      'INVALID_ARGUMENT',
      'Give --route or --route-id. The route inside an approval is whatever its sender chose.',
    );
    const asksChain = ['registry', ...Object.keys(RPC)].some((option) => args.flag(option));
    const address = asksChain ? args.get('registry') : undefined;

    const signed = loadSigned(args.file, trust.route);
    const review = await reviewOf(args, signed, trust);
    const { lines } = showReview(review);
    const valid = review.status === 'approved';
    if (!valid || address === undefined) return { json: { valid, ...review }, lines, failed: !valid };

    const chain = await askRegistry(
      await openChain(args, chainIdsOf(signed)),
      address,
      signed,
      chainOptions(args),
    );
    if (chain.valid) return { json: { valid, ...review, chain }, lines: [...lines, chain.summary] };
    // The signature holds, but the last word must not be "approved".
    const json = { valid: false, ...review, status: 'refused-on-chain', summary: chain.summary, chain };
    return { json, lines: lines.with(-1, chain.summary), failed: true };
  },
};
