/** The headline of a request that makes no calls that we know of. */
import type { Approval } from '../approval/approval.js';
import { excerpt, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { personalText } from '../requests/account.js';
import { isCancellation, termsOf } from '../requests/contract.js';
import { isDocument } from '../requests/document.js';
import { sameFields, struct } from '../requests/shapes.js';
import type { Facts } from './facts.js';
import { appStructOf } from './plan.js';
import { showAddress } from './words.js';

const DOCUMENT = struct('string name,uint256 size,bytes32 sha256');

export function plainHeadline(approval: Approval, facts?: Facts): string {
  const { typedData } = approval;
  if (!typedData) return 'Approve a bare digest';
  const { primaryType, types, message, domain } = typedData;
  if (isCancellation(typedData))
    return `Cancel this route's approval with nonce ${termsOf(approval).nonce} at ${showAddress(domain.verifyingContract as Hex, facts)}`;
  if (isDocument(approval) && primaryType === 'Document' && sameFields(types.Document, DOCUMENT))
    return `Approve the document ${quote(excerpt(message.name as string))}`;
  if (personalText(typedData) !== undefined) return 'Sign a text message for an account';
  return `Approve typed data of the type ${quote(excerpt(appStructOf(typedData).type))}`;
}

/** For a request that has no plan, and whose names suggest that it has. */
export function lookalikeWarnings({ typedData }: Approval): string[] {
  if (!typedData || isCancellation(typedData)) return [];
  const { type } = appStructOf(typedData);
  if (typedData.domain.name === 'OrderedSafeModule' || type === 'SafeCalls')
    return [
      'This bears the name of OrderedSafeModule, but is not exactly a request to the module of the Safe that it names. Its calls were not read.',
    ];
  return type === 'SafeTx'
    ? [
        'This is named SafeTx, but is not exactly a transaction of Safe 1.3.0 or later. Its calls were not read.',
      ]
    : [];
}
