/** The file of Safe's Transaction Builder. The format is Safe's, and so is its `version`. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { MaxUint256 } from 'ethers/constants';
import { snapshot } from '../base/arrays.js';
import { chainCalled, ensureForChain, showChain } from '../base/chains.js';
import { about, ensure, ensureCount, unless } from '../base/errors.js';
import { excerpt, hiddenFaultIn, quote, toJson } from '../base/text.js';
import { readAddress, readAddressOn } from '../curve/address.js';
import { readBytes, toHex, type Hex } from '../curve/bytes.js';
import { keccak } from '../curve/hash.js';
import { MAX_CALLS, type SafeCall } from '../requests/calls.js';
import { encodeMethod, readHex, readInteger, readMethod } from './builder-method.js';
import { ensureFileSize, inFile, type FileContent } from './decode-text.js';
import { isRecord, parseJson } from './json.js';
import { topicOf } from './payment-columns.js';

const VERSION = '1.0';
const CALL_FIELDS = ['to', 'value', 'data', 'operation', 'contractMethod', 'contractInputsValues'];

const isUint = (value: unknown) => typeof value === 'bigint' && value >= 0n && value <= MaxUint256;
const isChainId = (value: unknown) => isUint(value) && value !== 0n;

type Warn = (warning: string) => void;

function dataOf(entry: Record<string, unknown>, chainId: bigint, warn: Warn): string {
  const { data, contractMethod, contractInputsValues: inputs } = entry;
  const hasInputs = isRecord(inputs) && Object.keys(inputs).length > 0;
  const methodOf = () => (contractMethod ? readMethod(contractMethod) : undefined);
  if (data == null || (typeof data === 'string' && !data.trim())) {
    ensure(contractMethod || !hasInputs, 'INVALID_FILE', 'It has inputs, but no contractMethod.');
    const method = methodOf();
    return method ? encodeMethod(method, inputs, chainId) : '0x';
  }
  // The data is what runs, as in the Builder. But people read the method.
  const stated = toHex(readHex(data, 'Its data'));
  const agrees = () => {
    const method = methodOf();
    if (!method) return true;
    return hasInputs ? stated === encodeMethod(method, inputs, chainId) : stated.startsWith(method.selector);
  };
  if (!unless('INVALID_FILE', () => inFile(agrees)))
    warn('Its data and its contractMethod disagree. The data is what will run.');
  return stated;
}

function readCall(entry: unknown, chainId: bigint, warn: Warn): SafeCall {
  ensure(isRecord(entry), 'INVALID_FILE', 'It must be a JSON object.');
  const operation = entry.operation ?? 0;
  ensure(
    operation === 0 || operation === '0',
    'INVALID_FILE',
    "Its operation is not 0, a plain call. Only the Safe's owners can make a delegatecall.",
  );
  for (const [name, field] of Object.entries(entry))
    if (field && !CALL_FIELDS.includes(name) && topicOf(name))
      warn(`Its field ${quote(excerpt(name))} is not read, here or by the Builder.`);
  const isBlank = entry.value == null || (typeof entry.value === 'string' && !entry.value.trim());
  if (isBlank) warn('It has no value, so it sends none of the native coin.');
  const value = isBlank ? 0n : readInteger(entry.value, 'Its value, in wei,');
  ensure(isUint(value), 'INVALID_FILE', 'Its value does not fit in uint256.');
  return { to: readAddressOn(chainId, entry.to, 'Its target'), value, data: dataOf(entry, chainId, warn) };
}

function chainOf(stated: unknown, used: bigint | undefined, warn: Warn): bigint {
  const text = typeof stated === 'string' || typeof stated === 'number' ? String(stated).trim() : '';
  const named = chainCalled(text);
  if (named) return BigInt(named);
  // "1" beside an invisible character is a chain that was meant, and must not become another.
  ensure(
    used !== undefined && !/[1-9]/.test(text),
    'INVALID_FILE',
    `The file's chainId must be a whole number above zero.${hiddenFaultIn(text)}`,
  );
  warn(
    `The file's chainId is ${text ? quote(excerpt(text)) : 'blank'}, so it is taken to be for ${showChain(String(used))}. Check that its addresses are that chain's.`,
  );
  return used;
}

/**
 * Reads a Transaction Builder file. Compare `safe` with yours, and show any `warnings` to the payer. The
 * checksum is not checked: anyone can compute it, and many tools leave it out.
 *
 * @param options.chainId The chain in use. A file for another is refused, and one that names none gets this.
 */
export function decodeCalls(
  content: FileContent,
  options: { readonly chainId?: bigint | undefined } = {},
): { chainId: bigint; safe: Hex | undefined; calls: SafeCall[]; warnings?: string[] } {
  ensure(
    options.chainId === undefined || isChainId(options.chainId),
    'INVALID_ARGUMENT',
    'The chain id must be a bigint above zero.',
  );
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
  const warnings: string[] = [];
  const chainId = chainOf(json.chainId, options.chainId, (warning) => warnings.push(warning));
  ensureForChain('The file', String(chainId), options.chainId);
  return inFile(() => {
    ensureCount(transactions.length, MAX_CALLS, 'A file of calls', 'transactions');
    const safe = isRecord(meta) ? meta.createdFromSafeAddress : undefined;
    const calls = transactions.map((entry, i) => {
      const subject = `Transaction ${i + 1}`;
      return about(subject, () =>
        readCall(entry, chainId, (warning) => warnings.push(`${subject}: ${warning}`)),
      );
    });
    return {
      chainId,
      safe: safe ? readAddressOn(chainId, safe, "The file's createdFromSafeAddress") : undefined,
      calls,
      ...(warnings.length > 0 && { warnings }),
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
  ensure(isChainId(chainId), 'INVALID_ARGUMENT', 'The chain id must be a bigint above zero.');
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
