/** The reading of each request that makes no calls that we know of. */
import { excerpt, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import type { Request } from '../requests/kinds.js';
import { appStructOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { cancellationVerdict, whatItCancels } from './cancelled.js';
import type { Facts } from './facts.js';
import { flatten } from './fields.js';
import { prefixed, UNDERSTOOD, warn, type Warning } from './warning.js';
import { counted, listedFew, showAddress } from './words.js';

export interface Statement {
  readonly headline: string;
  readonly items?: readonly string[];
  readonly notes?: readonly string[];
  readonly warnings: readonly Warning[];
}

const COULD_BE_ANYTHING = 'could stand for anything, a payment included';

/** As long as 32 bytes are in hex, in base 58 or in base 64. An address is shorter. */
const holdsHash = (text: string) => /[a-z\d]{43}|[\w+/-]{43}=/i.test(text);

export const ofDigest = (): Statement => ({
  headline: 'Approve a bare digest',
  warnings: warn(
    'control',
    `This is a bare digest. It ${COULD_BE_ANYTHING}: sign it only if you computed it yourself.`,
  ),
});

/** Its domain names no contract, and its hash is inside a struct of ours, so it can pass for nothing else. */
export const ofDocument = ({ name }: Request<'document'>): Statement => ({
  headline: `Approve the document ${quote(excerpt(name))}`,
  warnings: UNDERSTOOD,
});

export function ofCancellation(request: Request<'cancellation'>, route: Hex, facts?: Facts): Statement {
  const slot = { ...request, route };
  return {
    headline: `Cancel this route's approval with nonce ${slot.nonce} at ${showAddress(slot.contract, facts)}${whatItCancels(slot, facts)}`,
    notes: ['It stops every approval of this route that has that nonce.'],
    warnings: prefixed('This', cancellationVerdict(slot, facts)),
  };
}

export function ofPersonal({ typedData, bytes, text }: Request<'personal'>, facts?: Facts): Statement {
  const { verifyingContract } = typedData.domain;
  const account = verifyingContract
    ? `the account ${showAddress(verifyingContract as Hex, facts)}`
    : 'an account';
  if (!bytes)
    return {
      headline: `Sign something that only poses as a message, for ${account}`,
      warnings: warn(
        'control',
        `This is not a personal message: it lacks EIP-191's prefix. It ${COULD_BE_ANYTHING}, so signing is refused.`,
      ),
    };
  const opaque = (what: string) => warn('control', `The message ${what}. It ${COULD_BE_ANYTHING}.`);
  // A hash can be ground until its bytes read as text.
  const isHash = bytes.length === 32;
  if (text === undefined)
    return {
      headline: `Sign ${counted(bytes.length, 'byte')} that cannot be read, for ${account}`,
      warnings: opaque(isHash ? 'is as long as a hash' : 'is not text'),
    };
  const doubt = isHash ? 'is as long as a hash' : holdsHash(text) && 'holds a hash';
  return {
    headline: `Sign the message ${quote(excerpt(text))} for ${account}`,
    notes: excerpt(text) === text ? [] : [`The whole message: ${quote(text)}`],
    warnings: doubt ? opaque(doubt) : UNDERSTOOD,
  };
}

/** What a struct's names suggest, where it is not exactly something that we read. */
function suspicionOf({ domain }: TypedData, type: string): string {
  if (domain.name === 'OrderedSafeModule' || type === 'SafeCalls')
    return 'This bears the name of OrderedSafeModule, but is not exactly a request to the module of the Safe that it names. Its calls were not read.';
  if (type === 'SafeTx')
    return 'This is named SafeTx, but is not exactly a transaction of Safe 1.3.0 or later. Its calls were not read.';
  if (type === 'SafeMessage')
    return `This signs in the name of a Safe. Its message ${COULD_BE_ANYTHING}, or a transaction of another Safe that this one owns.`;
  return 'What this does is up to the app that takes it, and could include moving money. Read every field.';
}

export function ofUnknownStruct(typedData: TypedData, facts?: Facts): Statement {
  const { type, message } = appStructOf(typedData);
  const fields = flatten('', message, type, typedData.types);
  const opaque = fields
    .filter(({ type = '', value }) =>
      /^bytes\d*$/.test(type) ? value !== '0x' : type === 'string' && holdsHash(value),
    )
    .map(({ label }) => label);
  const powers = fields.filter(
    ({ type, label }) => type === 'address' && /\b(spender|operator|delegatee)$/i.test(label),
  );
  return {
    headline: `Approve typed data of the type ${quote(excerpt(type))}`,
    warnings: [
      ...warn('control', suspicionOf(typedData, type)),
      ...(opaque.length > 0
        ? warn('control', `There are raw bytes or a hash in ${listedFew(opaque)}. They ${COULD_BE_ANYTHING}.`)
        : []),
      ...powers.flatMap(({ label, value }) =>
        warn(
          'power',
          `It may hand power to ${showAddress(value as Hex, facts)}, which is its ${excerpt(label)}.`,
        ),
      ),
    ],
  };
}
