/** A request in words, from the reader's own sources. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch } from '../../approval/batch.js';
import { namesOn, type AddressBook } from '../../files/address-book.js';
import type { Facts } from '../../review/facts.js';
import { readBatch, readRequest, tokensIn, type Reading } from '../../review/reading.js';
import { chainIdsOf } from '../../review/chains.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner } from '../node/runner.js';
import { readTokens } from '../calls/tokens.js';

export interface Sources extends ChainOptions {
  /** For the decimals and symbols of tokens. Without it, amounts are in raw units. */
  readonly provider?: Runner | undefined;
  /** From `decodeAddressBook`. */
  readonly addressBook?: AddressBook | undefined;
}

export async function gatherFacts(signed: Approval | Batch, sources: Sources): Promise<Facts> {
  const chainIds = chainIdsOf(signed);
  const names = namesOn(sources.addressBook ?? [], chainIds[0]);
  if (!sources.provider) return { names };
  const connection = new Connection(sources.provider, sources);
  // The same address may be another token on another chain.
  await connection.ensureChain(chainIds);
  return { names, tokens: await readTokens(connection, tokensIn(signed)) };
}

/**
 * What `oms` and the page show first: a sentence such as "Pay 1,250.50 USDC to Acme", and any warnings.
 *
 * @example
 * const { headline, notes, warnings } = await describeApproval(approval, { provider });
 */
export async function describeApproval(signed: Approval | Batch, sources: Sources = {}): Promise<Reading> {
  if (signed instanceof Batch) return readBatch(signed, await gatherFacts(signed, sources));
  ensureApproval(signed);
  return readRequest(signed, await gatherFacts(signed, sources));
}
