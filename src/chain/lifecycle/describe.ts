/** A request in words, from the reader's own sources. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch } from '../../approval/batch.js';
import { tokensMet } from '../../review/effects.js';
import type { Facts } from '../../review/facts.js';
import { readBatch, readRequest, type Reading } from '../../review/reading.js';
import {
  cancelledIn,
  executorsIn,
  factsAtHand,
  MAX_TOKENS,
  payeesIn,
  requestsIn,
  tokensIn,
  type SourcesAtHand,
} from '../../review/sources.js';
import { chainIdsOf } from '../../review/chains.js';
import { readExecutors } from '../executor/contract.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner } from '../node/runner.js';
import { readPayees, readTokens } from '../calls/tokens.js';
import { foresee } from './foresee.js';

export interface Sources extends ChainOptions, SourcesAtHand {
  /** To look tokens and payees up, and to simulate the calls. Without it, amounts are in raw units. */
  readonly provider?: Runner | undefined;
}

export async function gatherFacts(signed: Approval | Batch, sources: Sources): Promise<Facts> {
  if (!sources.provider) return factsAtHand(signed, sources);
  const connection = new Connection(sources.provider, sources);
  // The same address may be another token on another chain.
  await connection.ensureChain(chainIdsOf(signed));
  const read = [signed, ...cancelledIn(signed, sources).slice(0, 1)];
  const simulation = await foresee(connection, requestsIn(signed));
  const own = read.flatMap(tokensIn);
  const met = new Set(simulation && 'effects' in simulation ? tokensMet(simulation) : []);
  const others = [...met].slice(0, Math.max(0, MAX_TOKENS - own.length));
  return factsAtHand(signed, sources, {
    simulation,
    tokens: await readTokens(connection, [...own, ...others]),
    executors: await readExecutors(connection, executorsIn(signed)),
    payees: await readPayees(connection, payeesIn(signed)),
  });
}

/**
 * What `oms` and the page show first: a sentence such as "Pay 1,250.50 USDC to Acme", what would happen, and any warnings.
 *
 * @example
 * const { headline, notes, warnings } = await describeApproval(approval, { provider });
 */
export async function describeApproval(signed: Approval | Batch, sources: Sources = {}): Promise<Reading> {
  if (signed instanceof Batch) return readBatch(signed, await gatherFacts(signed, sources));
  ensureApproval(signed);
  return readRequest(signed, await gatherFacts(signed, sources));
}
