import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { accountOf } from '../typed-data/nested.js';

/**
 * The chains that the typed data is for, where it says. Another chain's registry could miss a revocation.
 * An ERC-7739 account asks the registry of its own chain, whichever chain the app names.
 */
export function chainIdsOf(signed: Approval | Batch): (string | undefined)[] {
  return (signed instanceof Batch ? signed.requests : [signed]).map(
    ({ typedData }) => typedData && (accountOf(typedData) ?? typedData.domain).chainId,
  );
}
