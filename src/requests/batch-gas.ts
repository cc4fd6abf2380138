/** Whether a batch fits in one transaction, judged with no chain. The prices are Osaka's. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { ensureApproval, type Approval } from '../approval/approval.js';
import { snapshot } from '../base/arrays.js';
import { unless } from '../base/errors.js';
import { TRANSACTION_CAP } from '../base/gas-cap.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import { termsOf } from './contract.js';

// The tests hold these to the contracts: see docs/performance.md.
const BATCH_GAS = 250_000;
const NONCE_SLOT_GAS = 22_000;
/** The registry's share alone, which is all that is known of a contract other than `Treasury`. */
const MEMBER_GAS = 16_000;
/** A whole payment to a payee who holds nothing, without its nonce and memo. */
const PAYMENT_GAS = { ether: 60_000, token: 51_000 };
const MEMO_BYTE_GAS = 26;

function paymentGas({ typedData }: Approval): number | undefined {
  if (typedData?.domain.name !== 'Treasury' || typedData.primaryType !== 'Payment') return undefined;
  const { token, memo } = typedData.message;
  if (typeof token !== 'string' || typeof memo !== 'string') return undefined;
  return PAYMENT_GAS[token === ZERO_ADDRESS ? 'ether' : 'token'] + MEMO_BYTE_GAS * utf8ToBytes(memo).length;
}

/** How many of the approvals, from the first, stay under the cap. */
function countThatFit(approvals: readonly Approval[]): number {
  const slots = new Set<bigint>();
  let gas = BATCH_GAS;
  const firstOver = approvals.findIndex((approval) => {
    const terms = unless('INVALID_ARGUMENT', () => termsOf(approval));
    if (terms) slots.add(terms.nonce >> 8n);
    gas += paymentGas(approval) ?? MEMBER_GAS;
    return gas + NONCE_SLOT_GAS * slots.size > TRANSACTION_CAP;
  });
  return firstOver === -1 ? approvals.length : firstOver;
}

/**
 * A warning for people if these approvals, as one batch, may need more gas than a transaction can have.
 * They need not be signed yet. It refuses nothing, because a chain may have other prices or no cap.
 *
 * @example
 * const warning = batchGasWarning(approvals);
 * if (warning) throw new Error(warning);
 */
export function batchGasWarning(approvals: readonly Approval[]): string | undefined {
  const members = snapshot(approvals, 'approvals');
  members.forEach((approval) => ensureApproval(approval));
  const count = countThatFit(members);
  if (count === members.length) return undefined;
  const condition = members.some(paymentGas) ? 'if the payees are new' : "before the contract's own work";
  return (
    `Only about ${count} of these ${members.length} approvals fit in a transaction of ` +
    `${TRANSACTION_CAP.toLocaleString('en-US')} gas, ${condition}. Split the batch, or estimate it on your chain.`
  );
}
