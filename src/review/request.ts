/** The half of a review that says what is being approved. */
import type { Approval } from '../approval/approval.js';
import { quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { personalMessageOf } from '../requests/account.js';
import { editionIn } from '../requests/kinds.js';
import { accountOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { showName } from '../typed-data/types.js';
import type { Facts } from './facts.js';
import { flatten, type Field } from './fields.js';
import { planOf } from './meaning.js';
import { readRequest, type Reading } from './reading.js';
import { deadlineOf } from './validity.js';
import { showTime } from './words.js';

export type { Field };

export interface RequestReview {
  readonly reading: Reading;
  /** Whether the reading stands for the fields, which may then be a step away. */
  readonly isDecoded: boolean;
  /** The primary type, unless it is a bare digest. */
  readonly type: string | undefined;
  readonly fields: readonly Field[];
  /** The app, chain, contract and deadline, and the account if one signs. */
  readonly context: readonly Field[];
  readonly digest: Hex;
  /** Those of the reading. */
  readonly warnings: readonly string[];
}

const CHAINS: Record<string, string> = {
  1: 'Ethereum',
  11155111: 'Sepolia',
  560048: 'Hoodi',
  31337: 'a development chain',
};

const describeDeadline = (deadline: bigint | undefined) =>
  deadline === undefined ? 'none stated' : showTime(deadline);

function accountRows(typedData: TypedData): Field[] {
  const account = accountOf(typedData);
  if (!account) return [];
  return [
    { label: 'Account', value: account.verifyingContract },
    { label: "Account's chain", value: account.chainId, note: CHAINS[account.chainId] },
  ];
}

function contextOf(typedData: TypedData): Field[] {
  const { name, version, chainId, verifyingContract, salt } = typedData.domain;
  const isEdition = editionIn({ typedData }) !== undefined;
  const rows = [
    name !== undefined && { label: 'App', value: quote(name) },
    version !== undefined && { label: 'Version', value: quote(version) },
    { label: 'Chain', value: chainId ?? 'any', note: chainId && CHAINS[chainId] },
    { label: 'Contract', value: verifyingContract ?? (isEdition ? 'none' : 'any') },
    salt !== undefined && { label: 'Salt', value: salt },
    ...accountRows(typedData),
    { label: 'Deadline', value: describeDeadline(deadlineOf(typedData)) },
  ];
  return rows.filter((row) => row !== false);
}

function fieldsOf(typedData: TypedData): Field[] {
  const fields = flatten('', typedData.message, typedData.primaryType, typedData.types);
  const text = personalMessageOf(typedData)?.text;
  return fields.map((field) =>
    text !== undefined && field.type === 'bytes' ? { ...field, note: `as text: ${quote(text)}` } : field,
  );
}

export function reviewRequest(approval: Approval, facts?: Facts): RequestReview {
  const { typedData, digest } = approval;
  const reading = readRequest(approval, facts);
  const plan = planOf(approval);
  return {
    reading,
    // A permit's sentence leaves out its nonce, its start and an app's own terms.
    isDecoded: plan ? plan.holder !== 'account' : editionIn(approval) !== undefined,
    type: typedData && showName(typedData.primaryType),
    fields: typedData ? fieldsOf(typedData) : [],
    context: typedData ? contextOf(typedData) : [],
    digest,
    warnings: reading.warnings,
  };
}
