/** The file of Safe's Transaction Builder. The format is Safe's, and so is its `version`. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { MaxUint256 } from 'ethers/constants';
import { snapshot } from '../base/arrays.js';
import { about, ensure, ensureCount, OrderedMultisigError } from '../base/errors.js';
import { toJson } from '../base/text.js';
import { readAddress } from '../curve/address.js';
import { readBytes, toHex, type Hex } from '../curve/bytes.js';
import { keccak } from '../curve/hash.js';
import { MAX_CALLS, type SafeCall } from '../requests/safe.js';
import { encodeMethod, readInteger, readMethod } from './builder-method.js';
import { ensureFileSize, type FileContent } from './decode-text.js';
import { isRecord, parseJson } from './json.js';

const VERSION = '1.0';

const isUint = (value: unknown) => typeof value === 'bigint' && value >= 0n && value <= MaxUint256;

/** Whichever reader found it, a fault in a file's value is a fault of the file. */
function inFile<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isFault = error instanceof OrderedMultisigError && error.code !== 'LIMIT_EXCEEDED';
    throw isFault ? new OrderedMultisigError('INVALID_FILE', error.message) : error;
  }
}

function dataOf({ data, contractMethod, contractInputsValues }: Record<string, unknown>): string {
  const stated = (data ?? '') === '' ? undefined : toHex(readBytes(data, 'Its data'));
  const hasInputs = isRecord(contractInputsValues) && Object.keys(contractInputsValues).length > 0;
  ensure(contractMethod || stated || !hasInputs, 'INVALID_FILE', 'It has inputs, but no contractMethod.');
  const method = contractMethod ? readMethod(contractMethod) : undefined;
  if (!method) return stated ?? '0x';
  if (!stated) return encodeMethod(method, contractInputsValues);
  // People read the method, and the data is what runs.
  ensure(
    hasInputs ? stated === encodeMethod(method, contractInputsValues) : stated.startsWith(method.selector),
    'INVALID_FILE',
    'Its data and its contractMethod disagree. Remove the one that is wrong.',
  );
  return stated;
}

function readCall(entry: unknown): SafeCall {
  ensure(isRecord(entry), 'INVALID_FILE', 'It must be a JSON object.');
  const operation = entry.operation ?? 0;
  ensure(
    operation === 0 || operation === '0',
    'INVALID_FILE',
    "Its operation is not 0, a plain call. Only the Safe's owners can make a delegatecall.",
  );
  const value = readInteger(entry.value, 'Its value, in wei,');
  ensure(isUint(value), 'INVALID_FILE', 'Its value does not fit in uint256.');
  return { to: readAddress(entry.to, 'Its target'), value, data: dataOf(entry) };
}

/**
 * Reads a Transaction Builder file. Compare `chainId` and `safe` with yours. The checksum is not
 * checked: anyone can compute it, and many tools leave it out.
 */
export function decodeCalls(content: FileContent): {
  chainId: bigint;
  safe: Hex | undefined;
  calls: SafeCall[];
} {
  const json = parseJson(content);
  ensure(
    isRecord(json) && Array.isArray(json.transactions),
    'WRONG_FILE_KIND',
    'Expected a Safe Transaction Builder file, but this has no list of transactions.',
  );
  const { version = VERSION, meta, transactions } = json;
  ensure(
    (typeof version === 'string' && /^1(\.\d+)*$/.test(version)) || version === 1,
    'INVALID_FILE',
    `The file is not of the Transaction Builder's version ${VERSION}, which this release reads.`,
  );
  return inFile(() => {
    ensureCount(transactions.length, MAX_CALLS, 'A file of calls', 'transactions');
    const chainId = readInteger(json.chainId, "The file's chainId");
    ensure(chainId > 0n, 'INVALID_FILE', "The file's chainId must be above zero.");
    const safe = isRecord(meta) ? meta.createdFromSafeAddress : undefined;
    return {
      chainId,
      safe: safe ? readAddress(safe, "The file's createdFromSafeAddress") : undefined,
      calls: transactions.map((entry, i) => about(`Transaction ${i + 1}`, () => readCall(entry))),
    };
  });
}

/** What the Builder hashes: an object is its sorted keys as JSON, then each value and a comma. */
function checksumText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(checksumText).join()}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${JSON.stringify(keys)}${keys.map((key) => `${checksumText(value[key])},`).join('')}}`;
}

function writeCall(call: SafeCall, index: number) {
  const what = `Call ${index + 1}`;
  ensure(isUint(call?.value), 'INVALID_ARGUMENT', `${what}'s value must be a bigint that fits in uint256.`);
  return {
    to: readAddress(call.to, `${what}'s target`),
    value: String(call.value),
    data: toHex(readBytes(call.data, `${what}'s data`)),
  };
}

/** The text of a file for a Safe's owners to import into the Transaction Builder. */
export function encodeCalls(batch: {
  chainId: bigint;
  safe: string;
  name: string;
  description: string;
  calls: readonly SafeCall[];
}): string {
  const { chainId, name, description } = batch;
  ensure(isUint(chainId) && chainId > 0n, 'INVALID_ARGUMENT', 'The chain id must be a bigint above zero.');
  ensure(
    typeof name === 'string' && typeof description === 'string',
    'INVALID_ARGUMENT',
    'The name and the description must be text.',
  );
  const calls = snapshot(batch.calls, 'calls');
  ensureCount(calls.length, MAX_CALLS, 'A file of calls', 'transactions');
  const meta = { name, description, createdFromSafeAddress: readAddress(batch.safe, "The Safe's address") };
  const file = {
    version: VERSION,
    chainId: String(chainId),
    createdAt: Date.now(),
    meta,
    transactions: calls.map(writeCall),
  };
  // The Builder hashes null for the name, so that a batch can be renamed.
  const checksum = keccak(utf8ToBytes(checksumText({ ...file, meta: { ...meta, name: null } })));
  const text = toJson({ ...file, meta: { ...meta, checksum } });
  ensureFileSize(utf8ToBytes(text).length);
  return text;
}
