/** The headline of a request that makes no calls that we know of. */
import type { Approval } from '../approval/approval.js';
import { excerpt, quote } from '../base/text.js';
import { requestOf } from '../requests/kinds.js';
import { appStructOf } from '../typed-data/nested.js';
import type { Facts } from './facts.js';
import { showAddress } from './words.js';

export function plainHeadline(approval: Approval, facts?: Facts): string {
  const request = requestOf(approval);
  switch (request.kind) {
    case 'digest':
      return 'Approve a bare digest';
    case 'cancellation':
      return `Cancel this route's approval with nonce ${request.nonce} at ${showAddress(request.contract, facts)}`;
    case 'document':
      return `Approve the document ${quote(excerpt(request.name))}`;
    case 'personal':
      return 'Sign a text message for an account';
    default:
      return `Approve typed data of the type ${quote(excerpt(appStructOf(request.typedData).type))}`;
  }
}

/** For a request that has no plan, and whose names suggest that it has. */
export function lookalikeWarnings(approval: Approval): string[] {
  const { kind, typedData } = requestOf(approval);
  if (!typedData || kind === 'cancellation') return [];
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
