import { chainIdsOf } from '../../review/chains.js';
import { ensure } from '../../base/errors.js';
import type { Command } from '../command.js';
import { loadSigned } from '../input.js';
import { REGISTRY } from '../options.js';
import { READER } from '../reader.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

export const verify: Command = {
  operand: '<approval or batch>',
  options: {
    ...TRUST,
    ...READER,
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
    const asksChain = ['registry', 'rpc', 'chain-id'].some((option) => args.flag(option));

    const signed = loadSigned(args.file, trust.route);
    const {
      review,
      shown: { lines },
    } = await reviewOf(args, signed, trust);
    const valid = review.status === 'approved';
    const offline = { json: { valid, ...review }, lines, failed: !valid };
    if (!asksChain || !(valid || review.status === 'pending')) return offline;

    const [{ openChain, registryOn }, { askRegistry }] = await Promise.all([
      import('../network.js'),
      import('../../chain/verdict.js'),
    ]);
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
