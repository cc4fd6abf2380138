import { askRegistry, chainIdsOf } from '../../chain/verdict.js';
import { ensure } from '../../base/errors.js';
import type { Command } from '../command.js';
import { loadSigned } from '../input.js';
import { openChain, REGISTRY, registryOn, RPC } from '../network.js';
import { showReview } from '../show.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

export const verify: Command = {
  summary: 'Check that a route that you trust has approved. With --rpc, also ask the registry',
  operand: '<approval or batch>',
  options: {
    ...TRUST,
    ...RPC,
    ...REGISTRY,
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

    const signed = loadSigned(args.file, trust.route);
    const review = await reviewOf(args, signed, trust);
    const { lines } = showReview(review);
    const valid = review.status === 'approved';
    const offline = { json: { valid, ...review }, lines, failed: !valid };
    if (!asksChain || !(valid || review.status === 'pending')) return offline;

    const registry = await registryOn(await openChain(args, chainIdsOf(signed)), args, signed.route.params);
    const chain = await askRegistry(registry, signed);
    // An unfinished approval is worth the chain's word only if finishing it would be in vain.
    if (!valid && chain.revokedSigners.length === 0 && chain.routeStatus !== 'revoked') return offline;
    if (chain.valid) return { json: { valid, ...review, chain }, lines: [...lines, chain.summary] };
    // The signature holds, but the last word must not be "approved".
    const json = { valid: false, ...review, status: 'refused-on-chain', summary: chain.summary, chain };
    return { json, lines: lines.with(-1, chain.summary), failed: true };
  },
};
