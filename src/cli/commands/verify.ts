import type { Approval } from '../../approval/approval.js';
import type { Batch } from '../../approval/batch.js';
import { inBookNames } from '../../review/book.js';
import type { Facts } from '../../review/facts.js';
import { chainIdsOf } from '../../review/chains.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import type { Args, Command } from '../command.js';
import { loadSigned } from '../input.js';
import { REGISTRY } from '../options.js';
import { READER } from '../reader.js';
import { print } from '../terminal.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

async function askChain(args: Args, signed: Approval | Batch, facts: Facts | undefined) {
  const [{ openChain, registryOn }, { askRegistry }] = await Promise.all([
    import('../network.js'),
    import('../../chain/registry/verdict.js'),
  ]);
  const verdict = await askRegistry(
    await registryOn(await openChain(args, chainIdsOf(signed)), args, signed.route.params),
    signed,
  );
  return { ...verdict, summary: inBookNames(verdict.summary, signed, facts) };
}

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
    const isUnfinished = 'next' in signed && signed.next !== undefined;
    const {
      review,
      shown: { lines },
      trust: { facts },
    } = await reviewOf(args, signed, trust, isUnfinished);
    const valid = review.status === 'approved';
    const offline = { json: { valid, ...review }, lines, failed: !valid };
    if (!asksChain || !(valid || review.status === 'pending')) return offline;

    const chain = await askChain(args, signed, facts).catch((error: unknown) => {
      // An unfinished approval is invalid whatever the chain would say.
      if (valid || !(error instanceof OrderedMultisigError)) throw error;
      print(process.stderr, [`Warning: The registry was not asked. ${error.message}`]);
    });
    if (!chain) return offline;
    // An unfinished approval is worth the chain's word only if finishing it would be in vain.
    if (!valid && chain.revokedSigners.length === 0 && chain.routeStatus !== 'revoked') return offline;
    if (chain.valid) return { json: { valid, ...review, chain }, lines: [...lines, chain.summary] };
    // The signature holds, but the last word must not be "approved".
    const json = { valid: false, ...review, status: 'refused-on-chain', summary: chain.summary, chain };
    return { json, lines: lines.with(-1, chain.summary), failed: true };
  },
};
