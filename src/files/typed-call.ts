/** A call as people type it for Foundry's `cast`: a function, and a word for each of its arguments. */
import { FunctionFragment, Interface, ParamType } from 'ethers/abi';
import { IN_TERMINAL } from '../base/audience.js';
import { about, ensure, OrderedMultisigError } from '../base/errors.js';
import { toHex } from '../curve/bytes.js';
import { functionsIn } from './abi.js';
import { readHex, readValue } from './builder-method.js';

const UNITS = new Map(Object.entries({ '': 0, wei: 0, gwei: 9, nano: 9, nanoether: 9, ether: 18 }));
const DECIMAL = /^(?<whole>\d+)(\.(?<fraction>\d+))?([eE](?<exponent>[+-]?\d{1,3}))?\s*(?<unit>[a-z]*)$/;
const PREFIXED = /^(?<whole>0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+)(\s+(?<unit>[a-z]+))?$/;
/** What may follow the inputs, and changes nothing in the call. */
const TAIL = /^(\s*\b(external|public|view|pure|payable|nonpayable|returns)\b)*\s*(\(.*\))?$/s;

const refuse = (message: string) => new OrderedMultisigError('INVALID_ARGUMENT', message);

function readNumber(text: string): bigint {
  const digits = text.replace(/^[+-]/, '');
  const parts = (PREFIXED.exec(digits) ?? DECIMAL.exec(digits))?.groups;
  const { whole = '', fraction = '', exponent = '0', unit = '' } = parts ?? {};
  const decimals = UNITS.get(unit);
  ensure(
    parts && decimals !== undefined,
    'INVALID_ARGUMENT',
    'It must be a number, such as 30, 0x1e or 2.5e6, with no separators. Its unit may be wei, gwei or ether.',
  );
  const scaled = BigInt(whole + fraction) * 10n ** BigInt(decimals + Math.max(Number(exponent), 0));
  const divisor = 10n ** BigInt(fraction.length + Math.max(-Number(exponent), 0));
  ensure(
    scaled % divisor === 0n,
    'INVALID_ARGUMENT',
    'It must come to a whole number, as 1.5ether and 1.5e6 do.',
  );
  return (text.startsWith('-') ? -scaled : scaled) / divisor;
}

const withPrefix = (text: string) => (/^[\da-f]+$/i.test(text) ? `0x${text}` : text);

/** Any value but text or a list. */
function readPlain(type: ParamType, text: string, chainId: bigint): unknown {
  // Most likely a shell variable that was never set.
  ensure(text, 'INVALID_ARGUMENT', `It is empty.${type.type === 'bytes' ? ' For no bytes, write 0x.' : ''}`);
  if (type.type === 'bool') {
    ensure(text === 'true' || text === 'false', 'INVALID_ARGUMENT', 'It must be true or false.');
    return text === 'true';
  }
  return readValue(type, type.type.includes('int') ? readNumber(text) : withPrefix(text), false, chainId);
}

/** One argument. Its type says how to read it, since a bracket or a comma may also be part of a text. */
function readWord(root: ParamType, word: string, chainId: bigint): unknown {
  let rest = word;

  function take(pattern: RegExp): string | undefined {
    const found = pattern.exec(rest)?.[0];
    rest = rest.slice(found?.length ?? 0);
    return found;
  }

  function readText(extent: RegExp): string {
    if (!/^["']/.test(rest)) return (take(extent) ?? '').trimEnd();
    const quoted = take(/^("[^"]*"|'[^']*')/);
    ensure(quoted, 'INVALID_ARGUMENT', 'Its quote is never closed.');
    return quoted.slice(1, -1);
  }

  function readList(type: ParamType): unknown[] {
    const [open, close, extent, length, shape] = type.isTuple()
      ? [/^\s*\(\s*/, /^\s*\)/, /^[^,)]*/, type.components.length, '(a, b)']
      : [/^\s*\[\s*/, /^\s*\]/, /^[^,\]]*/, type.arrayLength ?? -1, '[a, b]'];
    const fault = `It must be a list${length === -1 ? '' : ` of ${length},`} written as ${shape}.`;
    ensure(take(open), 'INVALID_ARGUMENT', fault);
    const items: unknown[] = [];
    while (!take(close)) {
      const item = type.components?.[items.length] ?? type.arrayChildren;
      ensure(item && (items.length === 0 || take(/^\s*,\s*/)), 'INVALID_ARGUMENT', fault);
      // A comma may follow the last item, but stands for none.
      if (take(close)) break;
      ensure(!/^(,|$)/.test(rest), 'INVALID_ARGUMENT', fault);
      items.push(about(`Item ${items.length + 1}`, () => read(item, extent)));
    }
    ensure(length === -1 || items.length === length, 'INVALID_ARGUMENT', fault);
    return items;
  }

  /** @param extent How far a value without quotes reaches. */
  function read(type: ParamType, extent: RegExp): unknown {
    if (type.isArray() || type.isTuple()) return readList(type);
    const text = readText(extent);
    return type.type === 'string' ? text : readPlain(type, text.trim(), chainId);
  }

  const value = read(root, /^.*/s);
  ensure(!rest.trim(), 'INVALID_ARGUMENT', 'It goes on after its closing quote or bracket.');
  return value;
}

/** Names the subject of a refusal, which is about no file, whatever the readers that files share may say. */
function aboutWord<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof OrderedMultisigError ? refuse(`${subject}: ${error.message}`) : error;
  }
}

/** The index after the bracket that closes the first one. */
function endOfInputs(signature: string): number | undefined {
  let depth = 0;
  for (const { 0: bracket, index } of signature.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) return index + 1;
  }
  return undefined;
}

function readSignature(signature: string): FunctionFragment {
  const [start, end] = [signature.indexOf('('), endOfInputs(signature)];
  const name = signature
    .slice(0, start)
    .replace(/^function\s/, '')
    .trim();
  const fault = refuse(
    "The function must be a signature, such as 'setFee(uint256)'. Write a struct as its fields' types in round brackets, an enum as uint8, and a contract as address.",
  );
  if (!TAIL.test(signature.slice(end))) throw fault;
  try {
    const inputs = ParamType.from(signature.slice(start, end)).components;
    const method = FunctionFragment.from({ type: 'function', name, inputs });
    // It must pass as an ABI, since the review reads by it.
    functionsIn([[method]]);
    return method;
  } catch {
    throw fault;
  }
}

function lookUp(name: string, count: number, known: readonly FunctionFragment[]): FunctionFragment {
  const named = known.filter((method) => method.name === name);
  const fitting = named.filter(({ inputs }) => inputs.length === count);
  const candidates = fitting.length > 0 ? fitting : named;
  const signatures = [...new Set(candidates.map((method) => method.format()))];
  ensure(
    candidates[0],
    'INVALID_ARGUMENT',
    `Give the function with its types, as in 'setFee(uint256)', or an ${IN_TERMINAL ? '--abi' : 'ABI'} that has it.`,
  );
  ensure(signatures.length === 1, 'INVALID_ARGUMENT', `Say which function: ${signatures.join(' or ')}.`);
  return candidates[0];
}

/** An amount of the native coin: wei, unless it has a unit. */
export const readWei = (word: string, what: string) =>
  aboutWord(what, () => readPlain(ParamType.from('uint256'), word.trim(), 0n) as bigint);

/**
 * @param words A signature, or the name of a known function, and then its arguments. Or calldata alone.
 * @returns The calldata, and its function unless it was given raw.
 */
export function readTypedCall(
  [first = '0x', ...words]: readonly string[],
  known: readonly FunctionFragment[],
  chainId: bigint,
): { data: string; method?: FunctionFragment } {
  const head = first.trim();
  if (/^(0x|[\da-f]{8,}$)/i.test(head)) {
    ensure(words.length === 0, 'INVALID_ARGUMENT', 'Calldata already holds its arguments, so give no more.');
    return { data: aboutWord('The calldata', () => toHex(readHex(withPrefix(head), 'It'))) };
  }
  const typed = head.includes('(') ? readSignature(head) : lookUp(head, words.length, known);
  // An ABI also has names for the arguments.
  const method = known.find((each) => each.format() === typed.format()) ?? typed;
  const { length } = method.inputs;
  ensure(
    words.length === length,
    'INVALID_ARGUMENT',
    `${method.format()} takes ${length} argument${length === 1 ? '' : 's'}, not ${words.length}.${words.length > length ? ' Put quotes around one that holds a space.' : ''}`,
  );
  const values = method.inputs.map((input, i) =>
    aboutWord(`Argument ${i + 1} (${`${input.format()} ${input.name}`.trim()})`, () =>
      readWord(input, words[i] ?? '', chainId),
    ),
  );
  return { data: new Interface([method]).encodeFunctionData(method, values), method };
}
