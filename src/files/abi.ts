/** The reader's own ABIs. Only their functions are kept, and of those only what a call's data depends on. */
import { FunctionFragment, type ParamType } from 'ethers/abi';
import { about, ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';
import { decodeText, inFile, type FileContent } from './decode-text.js';
import { isRecord, parseJson } from './json.js';

const MAX_ENTRIES = 10_000;
const MAX_TYPE_DEPTH = 16;
const NOT_A_FUNCTION = /^(constructor|fallback|receive|event|error)\b/;
/** Solidity has these types, and ethers does not. A call that takes one stays unread. */
const RARE_TYPE = /"type":"(function|u?fixed)/;

/** A JSON ABI or ethers' human-readable fragments, an ethers `Interface`, or a Hardhat or Foundry artifact. */
export type Abi =
  readonly (string | object)[] | { readonly abi: readonly (string | object)[] } | { formatJson(): string };

/** The reader's functions by selector. Several may share one. */
export type Functions = ReadonlyMap<string, readonly FunctionFragment[]>;

/** Solidity has no empty struct or array type. Any number of those would fit in no data at all. */
function isSound(type: ParamType, depth: number): boolean {
  if (depth > MAX_TYPE_DEPTH) return false;
  if (type.isArray()) return type.arrayLength !== 0 && isSound(type.arrayChildren, depth + 1);
  if (!type.isTuple()) return true;
  return type.components.length > 0 && type.components.every((each) => isSound(each, depth + 1));
}

function parseEntry(entry: unknown): FunctionFragment | undefined {
  if (FunctionFragment.isFragment(entry)) return entry;
  if (typeof entry === 'string')
    return NOT_A_FUNCTION.test(entry.trim()) ? undefined : FunctionFragment.from(entry.trim());
  const { type = 'function', name, inputs, stateMutability, payable } = entry as Record<string, unknown>;
  if (NOT_A_FUNCTION.test(type as string) || RARE_TYPE.test(JSON.stringify(inputs))) return undefined;
  // With no list of inputs, ethers would take it for a function that has none.
  if (type !== 'function' || !Array.isArray(inputs)) throw new TypeError();
  return FunctionFragment.from({ type, name, inputs, stateMutability, payable });
}

function readEntry(entry: unknown, index: number): FunctionFragment[] {
  let fault = `has a type that is empty, or nested more than ${MAX_TYPE_DEPTH} deep`;
  try {
    const fragment = parseEntry(entry);
    if (!fragment) return [];
    if (fragment.inputs.every((input) => isSound(input, 1))) return [fragment];
  } catch {
    // Ethers' own refusal may quote the whole entry.
    fault = "is not a function with a name and inputs. Each name and type must be Solidity's, exactly";
  }
  const name = isRecord(entry) ? entry.name : entry;
  const label = typeof name === 'string' ? `, ${quote(excerpt(name))},` : '';
  throw new OrderedMultisigError('INVALID_ARGUMENT', `Entry ${index + 1} of the ABI${label} ${fault}.`);
}

function entriesOf(abi: unknown): unknown {
  if (typeof abi !== 'object' || abi === null || Array.isArray(abi)) return abi;
  if ('formatJson' in abi && typeof abi.formatJson === 'function')
    return JSON.parse((abi as { formatJson(): string }).formatJson());
  return 'abi' in abi ? abi.abi : undefined;
}

function readAbi(abi: unknown): FunctionFragment[] {
  const entries = entriesOf(abi);
  ensure(
    Array.isArray(entries),
    'INVALID_ARGUMENT',
    'An ABI is a list of functions, or a Hardhat or Foundry artifact with that list under "abi".',
  );
  ensure(entries.length <= MAX_ENTRIES, 'LIMIT_EXCEEDED', 'An ABI has at most 10,000 entries.');
  return entries.flatMap(readEntry);
}

/** An artifact's syntax tree is nested deeper than `parseJson` allows, so that only explains a failure. */
function parseArtifact(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(text);
  }
}

/** The functions in a JSON file: a plain ABI, or a Hardhat or Foundry artifact. */
export function decodeAbi(content: FileContent): FunctionFragment[] {
  const functions = inFile(() => readAbi(parseArtifact(decodeText(content))));
  ensure(functions.length > 0, 'INVALID_FILE', 'This ABI has no functions, so it can read no call.');
  return functions;
}

export function functionsIn(abis: readonly Abi[] = []): Functions {
  ensure(Array.isArray(abis), 'INVALID_ARGUMENT', 'abis is a list of ABIs, such as [poolAbi].');
  const functions = new Map<string, FunctionFragment[]>();
  for (const fragment of abis.flatMap((abi, i) => about(`abis[${i}]`, () => readAbi(abi)))) {
    const { selector } = fragment;
    functions.set(selector, [...(functions.get(selector) ?? []), fragment]);
  }
  return functions;
}
