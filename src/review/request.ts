/** The half of a review that says what is being approved. */
import { formatUnits } from 'ethers/utils';
import type { Hex } from '../curve/bytes.js';
import { quote } from '../base/text.js';
import { personalText } from '../requests/account.js';
import type { Approval } from '../approval/approval.js';
import { accountOf, contentsOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { baseOf, showName, splitArray, type Types } from '../typed-data/types.js';
import type { TypedStruct, TypedValue } from '../typed-data/values.js';
import type { Facts } from './facts.js';
import { planOf } from './plan.js';
import { readRequest, type Reading } from './reading.js';
import { showTime } from './words.js';

export interface Field {
  readonly label: string;
  readonly value: string;
  /** The EIP-712 type, for a field of the message. */
  readonly type?: string;
  /** Our own gloss on the value. It is not signed. */
  readonly note?: string | undefined;
}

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
  /** Those of the reading, and then the rest. */
  readonly warnings: readonly string[];
}

const CHAINS: Record<string, string> = {
  1: 'Ethereum',
  11155111: 'Sepolia',
  560048: 'Hoodi',
  31337: 'a development chain',
};

/** Nobody can count eighteen zeros. Round amounts are restated in the two scales that tokens mostly use. */
function magnitude(digits: string): string | undefined {
  if (!/^\d{10,40}$/.test(digits) || !digits.endsWith('000000')) return undefined;
  const exponent = digits.length > 15 ? 18 : 6;
  return `${formatUnits(digits, exponent).replace(/\.0$/, '')} × 10^${exponent}`;
}

function flatten(label: string, value: TypedValue, type: string, types: Types): Field[] {
  if (typeof value !== 'object') {
    const text = String(value);
    return [
      {
        label,
        type,
        value: type === 'string' ? quote(text) : text,
        note: /^uint/.test(type) ? magnitude(text) : undefined,
      },
    ];
  }
  const element = splitArray(type)?.element;
  const inner = element
    ? (value as TypedValue[]).flatMap((item, i) => flatten(`${label}[${i}]`, item, element, types))
    : (types[type] ?? []).flatMap(({ name, type: of }) =>
        flatten(
          label ? `${label}.${showName(name)}` : showName(name),
          (value as TypedStruct)[name] as TypedValue,
          of,
          types,
        ),
      );
  const shown = showName(baseOf(type)) + type.slice(baseOf(type).length);
  return inner.length > 0 ? inner : [{ label: label || shown, type: shown, value: '(empty)' }];
}

function deadlineOf(typedData: TypedData): bigint | undefined {
  const { type, message } = contentsOf(typedData) ?? {
    type: typedData.primaryType,
    message: typedData.message,
  };
  const isTime = typedData.types[type]?.some(
    (field) => field.name === 'deadline' && /^uint\d+$/.test(field.type),
  );
  return isTime ? BigInt(message.deadline as string) : undefined;
}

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
  const rows = [
    name !== undefined && { label: 'App', value: quote(name) },
    version !== undefined && { label: 'Version', value: quote(version) },
    { label: 'Chain', value: chainId ?? 'any', note: chainId && CHAINS[chainId] },
    { label: 'Contract', value: verifyingContract ?? 'any' },
    salt !== undefined && { label: 'Salt', value: salt },
    ...accountRows(typedData),
    { label: 'Deadline', value: describeDeadline(deadlineOf(typedData)) },
  ];
  return rows.filter((row) => row !== false);
}

/** Neither is refused: `OrderedAccount` accepts both. */
function accountWarnings(typedData: TypedData): string[] {
  const account = accountOf(typedData);
  if (!account) return [];
  const { chainId = account.chainId } = typedData.domain;
  const warnings = [
    chainId !== account.chainId &&
      `The app is on chain ${chainId}, but the account is on chain ${account.chainId}.`,
    /^[a-z]/.test(contentsOf(typedData)?.type ?? '') &&
      "The name of the app's type starts in lower case. OrderedAccount accepts that, but ERC-7739 advises accounts to refuse it, and some do.",
  ];
  return warnings.filter((warning) => warning !== false);
}

function warningsOf({ typedData }: Approval): string[] {
  if (!typedData)
    return [
      'This is a bare digest. It could stand for anything, a payment included: sign it only if you computed it yourself.',
    ];
  const deadline = deadlineOf(typedData);
  const isOverdue = deadline !== undefined && deadline * 1000n < Date.now();
  return [...(isOverdue ? ['The deadline has passed.'] : []), ...accountWarnings(typedData)];
}

function fieldsOf(typedData: TypedData): Field[] {
  const fields = flatten('', typedData.message, typedData.primaryType, typedData.types);
  const text = personalText(typedData);
  return text === undefined ? fields : fields.map((field) => ({ ...field, note: `as text: ${quote(text)}` }));
}

export function reviewRequest(approval: Approval, facts?: Facts): RequestReview {
  const { typedData, digest } = approval;
  const reading = readRequest(approval, facts);
  return {
    reading,
    isDecoded: planOf(approval) !== undefined,
    type: typedData && showName(typedData.primaryType),
    fields: typedData ? fieldsOf(typedData) : [],
    context: typedData ? contextOf(typedData) : [],
    digest,
    warnings: [...reading.warnings, ...warningsOf(approval)],
  };
}
