/** Warnings of when and where a request holds, whatever its kind. */
import type { Approval } from '../approval/approval.js';
import { briefChain } from '../base/chains.js';
import { TRANSACTION_CAP } from '../base/gas-cap.js';
import { requestOf } from '../requests/kinds.js';
import { epochIn, gasIn } from '../requests/nonce.js';
import { accountOf, appStructOf, contentsOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { isCancellation } from './cancelled.js';
import { warn, type Warning } from './warning.js';
import { showCount, showTime } from './words.js';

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
      `The app is on ${briefChain(chainId)}, but the account is on ${briefChain(account.chainId)}.`,
    /^[a-z]/.test(contentsOf(typedData)?.type ?? '') &&
      "The name of the app's type starts in lower case. OrderedAccount accepts that, but ERC-7739 advises accounts to refuse it, and some do.",
  ].flatMap((text) => (text ? warn('notice', text) : []));
}

/** The nonce, if it carries an epoch and a floor of gas. */
function nonceWithTerms(approval: Approval): bigint | undefined {
  const request = requestOf(approval);
  const hasTerms =
    request.kind === 'executor' || (request.kind === 'safeCalls' && request.moduleVersion === 2);
  return hasTerms ? request.nonce : undefined;
}

export function whyGasCannotBeMet(approval: Approval): string | undefined {
  const gas = gasIn(nonceWithTerms(approval) ?? 0n);
  if (gas < TRANSACTION_CAP) return undefined;
  return `Its nonce asks for ${showCount(gas)} gas, which no transaction can have. It could never be executed.`;
}

/** With no chain, a signer cannot know whether this is the route's epoch. */
export function epochNotes(approval: Approval): string[] {
  const epoch = epochIn(nonceWithTerms(approval) ?? 0n);
  return epoch > 0n ? [`It works only while its route is in epoch ${epoch}.`] : [];
}

export function validityWarnings(approval: Approval): Warning[] {
  const { typedData } = approval;
  if (!typedData) return [];
  const tooMuchGas = whyGasCannotBeMet(approval);
  return [
    ...deadlineWarnings(approval, deadlineOf(typedData)),
    ...accountWarnings(typedData),
    ...(tooMuchGas ? warn('notice', tooMuchGas) : []),
  ];
}
