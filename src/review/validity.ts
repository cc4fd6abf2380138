/** Warnings of when and where a request holds, whatever its kind. */
import type { Approval } from '../approval/approval.js';
import { requestOf } from '../requests/kinds.js';
import { accountOf, appStructOf, contentsOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { isCancellation } from './cancelled.js';
import { warn, type Warning } from './warning.js';
import { showTime } from './words.js';

const YEAR = 366n * 86_400n;

export function deadlineOf(typedData: TypedData): bigint | undefined {
  const request = requestOf({ typedData });
  if ('deadline' in request) return request.deadline;
  const { type, message } = contentsOf(typedData) ?? appStructOf(typedData);
  const isTime = typedData.types[type]?.some(
    (field) => field.name === 'deadline' && /^uint\d+$/.test(field.type),
  );
  return isTime ? BigInt(message.deadline as string) : undefined;
}

function deadlineWarnings(approval: Approval, deadline: bigint | undefined): Warning[] {
  if (deadline === undefined) return [];
  const left = deadline - BigInt(Math.floor(Date.now() / 1000));
  if (left < 0n) return warn('notice', 'The deadline has passed.');
  // A cancellation must last as long as what it cancels.
  if (left <= YEAR || isCancellation(approval)) return [];
  return warn(
    'notice',
    `The deadline is more than a year away (${showTime(deadline)}). Once signed, this can be used long after it is forgotten.`,
  );
}

/** Neither is refused: `OrderedAccount` accepts both. */
function accountWarnings(typedData: TypedData): Warning[] {
  const account = accountOf(typedData);
  if (!account) return [];
  const { chainId = account.chainId } = typedData.domain;
  return [
    chainId !== account.chainId &&
      `The app is on chain ${chainId}, but the account is on chain ${account.chainId}.`,
    /^[a-z]/.test(contentsOf(typedData)?.type ?? '') &&
      "The name of the app's type starts in lower case. OrderedAccount accepts that, but ERC-7739 advises accounts to refuse it, and some do.",
  ].flatMap((text) => (text ? warn('notice', text) : []));
}

export function validityWarnings(approval: Approval): Warning[] {
  const { typedData } = approval;
  return typedData
    ? [...deadlineWarnings(approval, deadlineOf(typedData)), ...accountWarnings(typedData)]
    : [];
}
