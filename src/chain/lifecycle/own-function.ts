/**
 * The function of a dApp's contract that takes its own struct. The reader names it, or brings the ABI that
 * has it: a request gives only the arguments. Its fields go by type and order, and then comes what was signed.
 *
 *     f(a, b, SignedApproval)     or  f((a, b), SignedApproval)
 *     f(a[], b[], SignedBatch)    or  f((a, b)[], SignedBatch)
 */
import { AbiCoder, ParamType, type FunctionFragment } from 'ethers';
import { at } from '../../base/arrays.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure, unless } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import { functionsIn, type Abi } from '../../files/abi.js';
import { TERMS } from '../../requests/shapes.js';
import type { TypedData } from '../../typed-data/typed-data.js';
import { baseOf, showName, splitArray, type Types } from '../../typed-data/types.js';
import type { TypedStruct, TypedValue } from '../../typed-data/values.js';
import { APPROVALS } from './consumers.js';

const SIGNED = {
  SignedApproval: ParamType.from('(uint256 nonce, uint256 deadline, bytes signature)'),
  SignedBatch: ParamType.from('((uint256 nonce, uint256 deadline)[] terms, bytes folded)'),
};
type Signed = keyof typeof SIGNED;

/** Its arguments would fit any struct of one `bytes32`. */
const CANCEL = APPROVALS.getFunction('cancelByApproval').selector;

export interface FunctionChoice {
  /**
   * For your own struct, the function that takes it: a signature such as `ship(uint256,SignedApproval)`, or
   * a name from `abis`. Leave it out if only one function there fits.
   */
  readonly function?: string | undefined;
  /** Your own ABIs. Never take one from the sender. */
  readonly abis?: readonly Abi[] | undefined;
}

export interface OwnFunction {
  readonly name: string;
  /** @param signed From `contractApproval` or `contractBatch`. */
  readonly encode: (signed: object) => string;
}

/** One way to pass the fields. */
interface Form {
  readonly types: string;
  readonly values: readonly unknown[];
}

const fieldsOf = (type: string, types: Types) => (Object.hasOwn(types, type) ? types[type] : undefined);

function abiType(type: string, types: Types): string {
  const base = baseOf(type);
  const parts = fieldsOf(base, types)?.map((field) => abiType(field.type, types));
  return parts ? `(${parts.join()})${type.slice(base.length)}` : type;
}

function abiValue(value: TypedValue | undefined, type: string, types: Types): unknown {
  const array = splitArray(type);
  if (array) return (value as TypedValue[]).map((item) => abiValue(item, array.element, types));
  const fields = fieldsOf(type, types);
  return fields?.map((field) => abiValue((value as TypedStruct)[field.name], field.type, types)) ?? value;
}

/** The fields spread, and then as one tuple. */
function formsOf(structs: readonly TypedData[], last: Signed): [Form, Form] {
  const { types, primaryType } = at(structs, 0);
  const fields = (types[primaryType] ?? []).slice(0, -TERMS.length);
  const parts = fields.map(({ type }) => abiType(type, types));
  const rows = structs.map(({ message }) =>
    fields.map(({ name, type }) => abiValue(message[name], type, types)),
  );
  if (last === 'SignedApproval')
    return [
      { types: parts.join(), values: at(rows, 0) },
      { types: `(${parts.join()})`, values: rows },
    ];
  return [
    {
      types: parts.map((part) => `${part}[]`).join(),
      values: parts.map((_, i) => rows.map((row) => row[i])),
    },
    { types: `(${parts.join()})[]`, values: [rows] },
  ];
}

/** The form that a function takes, or why it takes none. */
function fit(fragment: FunctionFragment, forms: readonly Form[], last: Signed): Form | string {
  const inputs = fragment.inputs.map((input) => input.format());
  if (inputs.pop() !== SIGNED[last].format()) return `its last argument is not a ${last}`;
  const form = forms.find(({ types }) => types === inputs.join());
  if (!form) {
    const [taken, ...wanted] = [inputs.join(), ...forms.map(({ types }) => types)].map(
      (list) => excerpt(list) || 'nothing',
    );
    return `before the ${last} it takes ${taken}, where the signed fields are ${wanted.join(' or ')}`;
  }
  if (fragment.selector === CANCEL) return 'it takes only cancellations';
  if (fragment.constant) return 'it only reads, so it cannot spend an approval';
  if (fragment.payable) return 'it is payable, and an approval does not say what to send with it';
  return form;
}

/** The functions that the reader may mean, each once. */
function candidates({ function: given, abis }: FunctionChoice): FunctionFragment[] {
  const listed = [...functionsIn(abis).values()].flat();
  const known = new Map(listed.map((fragment) => [fragment.format(), fragment]));
  if (given === undefined) return [...known.values()];
  ensure(
    typeof given === 'string',
    'INVALID_ARGUMENT',
    'A function is given as text: its signature or its name.',
  );
  if (!given.includes('(')) {
    const named = [...known.values()].filter(({ name }) => name === given.trim());
    ensure(
      named.length > 0,
      'INVALID_ARGUMENT',
      `No ABI of yours has a function ${quote(excerpt(given))}. Give its ABI, or its whole signature.`,
    );
    return named;
  }
  const text = given.replace(/\b(?:\w+\.)?(SignedApproval|SignedBatch)\b/g, (_, name: Signed) =>
    SIGNED[name].format(),
  );
  const [[parsed] = []] = unless('INVALID_ARGUMENT', () => functionsIn([[text]]).values()) ?? [];
  ensure(
    parsed,
    'INVALID_ARGUMENT',
    `${quote(excerpt(given))} is not a function's signature, such as ship(uint256,SignedApproval). Write any other struct as its types in brackets.`,
  );
  // The ABI also says whether it is payable.
  return [known.get(parsed.format()) ?? parsed];
}

/** Its signature, as its author wrote the last argument. */
function show({ name, inputs }: FunctionFragment): string {
  const types = inputs.map((input) => input.format());
  const [last] = Object.entries(SIGNED).find(([, type]) => type.format() === types.at(-1)) ?? [];
  return `${name}(${(last ? [...types.slice(0, -1), last] : types).join()})`;
}

/** Throws unless exactly one function fits. Whether it is the right one, only its contract can say. */
export function findOwnFunction(
  structs: readonly TypedData[],
  last: Signed,
  choice: FunctionChoice,
): OwnFunction {
  const shapes = structs.map(({ domain, primaryType, types }) =>
    JSON.stringify([domain, primaryType, types]),
  );
  ensure(
    new Set(shapes).size === 1,
    'INVALID_ARGUMENT',
    'One function takes the whole batch, so its approvals must be of one type, and for one contract.',
  );
  const [forms, what] = [formsOf(structs, last), showName(at(structs, 0).primaryType)];
  const tried = candidates(choice).map((fragment) => ({ fragment, form: fit(fragment, forms, last) }));
  const fitting = tried.flatMap(({ fragment, form }) =>
    typeof form === 'string' ? [] : [{ fragment, form }],
  );
  ensure(
    fitting.length <= 1,
    'INVALID_ARGUMENT',
    `Several functions could take this ${what}: ${fitting.map(({ fragment }) => show(fragment)).join(', ')}. Name the one to call.`,
  );
  const [found] = fitting;
  const example = `name(${[excerpt(forms[0].types), last].filter(Boolean).join()})`;
  ensure(
    found || choice.function !== undefined,
    'INVALID_ARGUMENT',
    `No ABI of yours has a function that can be sent this ${what}. Give its contract's ABI${IN_TERMINAL ? ' (--abi)' : ''}, or the function${IN_TERMINAL ? ' (--function)' : ''}, as in ${example}.`,
  );
  ensure(
    found,
    'INVALID_ARGUMENT',
    tried
      .map(({ fragment, form }) => `${show(fragment)} cannot take this ${what}: ${form as string}.`)
      .join(' '),
  );
  const { fragment, form } = found;
  return {
    name: show(fragment),
    encode: (signed) =>
      fragment.selector +
      AbiCoder.defaultAbiCoder()
        .encode([...fragment.inputs.slice(0, -1), SIGNED[last]], [...form.values, signed])
        .slice(2),
  };
}
