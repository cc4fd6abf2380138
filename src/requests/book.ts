/**
 * An edition of a team's book: all of its names, and a number. The domain names the account in its salt,
 * and has no `verifyingContract`, so no contract can take an edition for an order.
 */
import { ensure, unless } from '../base/errors.js';
import { excerpt, literal, quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { readTypedData, type TypedData } from '../typed-data/typed-data.js';
import { sameFields, struct } from './shapes.js';
import { readAccount, type TeamAccount } from './team-account.js';

/** The fullest edition stays within typed data's 10,000 values, and within half of an inbox's body. */
export const BOOK_LIMITS = { entries: 1500, name: 64, bytes: 400_000 } as const;

const DOMAIN = { name: 'ordered-multisig book', version: '1' };
const PADDING = `0x${'00'.repeat(12)}`;
const TYPES = {
  BookEdition: struct(
    'uint32 number,Person[] people,Route[] routes,Payee[] payees,Token[] tokens,Contract[] contracts',
  ),
  Person: struct('string name,bytes32 keyId'),
  Route: struct('string name,bytes32 routeId'),
  Payee: struct('string name,address address'),
  Token: struct('string symbol,address address,uint8 decimals'),
  Contract: struct('string name,address address,string[] abi'),
};

export interface Entries {
  /** A person with several keys has an entry for each. */
  readonly people: readonly { readonly name: string; readonly keyId: Hex }[];
  readonly routes: readonly { readonly name: string; readonly routeId: Hex }[];
  readonly payees: readonly { readonly name: string; readonly address: Hex }[];
  readonly tokens: readonly { readonly symbol: string; readonly address: Hex; readonly decimals: number }[];
  /** An ABI is a list of functions as Solidity declares them, such as `function setFee(uint256 fee)`. */
  readonly contracts: readonly {
    readonly name: string;
    readonly address: Hex;
    readonly abi: readonly string[];
  }[];
}

export interface Edition extends Entries {
  readonly account: TeamAccount;
  /** From 1. It counts for each route. */
  readonly number: number;
}

export const NO_ENTRIES: Entries = { people: [], routes: [], payees: [], tokens: [], contracts: [] };

/** What entries of every kind have in common: a name, and the key id, route id or address that bears it. */
export interface Naming {
  readonly kind: 'person' | 'route' | 'payee' | 'token' | 'contract';
  readonly name: string;
  readonly id: Hex;
}

export const namingsOf = ({ people, routes, payees, tokens, contracts }: Entries): Naming[] => [
  ...people.map(({ name, keyId }) => ({ kind: 'person', name, id: keyId }) as const),
  ...routes.map(({ name, routeId }) => ({ kind: 'route', name, id: routeId }) as const),
  ...payees.map(({ name, address }) => ({ kind: 'payee', name, id: address }) as const),
  ...tokens.map(({ symbol, address }) => ({ kind: 'token', name: symbol, id: address }) as const),
  ...contracts.map(({ name, address }) => ({ kind: 'contract', name, id: address }) as const),
];

/** Names that differ only in case or in Unicode's form are one name. */
export const foldName = (name: string) => name.normalize('NFKC').toLowerCase();

/** The address that has this name, among the entries of these kinds. */
export function addressNamed(book: Entries, name: string, kinds: readonly string[]): Hex | undefined {
  return namingsOf(book).find(
    (each) => kinds.includes(each.kind) && foldName(each.name) === foldName(name.trim()),
  )?.id;
}

/** Whether it can be shown as it is, and cannot be taken for an address. */
export function isName(name: string): boolean {
  const bare = name.replace(/["\\]/g, '_');
  const fits = name.length > 0 && name.length <= BOOK_LIMITS.name && name === name.trim();
  return fits && literal(bare) === bare && !/0x[\da-f]{4}/i.test(name);
}

/** Each id has one name, and each name but a person's has one id, so that no look-up has two answers. */
function ensureUnambiguous(namings: readonly Naming[]): void {
  const [ids, names] = [new Set<string>(), new Set<string>()];
  for (const { kind, name, id } of namings) {
    ensure(
      isName(name),
      'INVALID_ARGUMENT',
      `${quote(excerpt(name))} cannot be a name in the book. A name has 1 to ${BOOK_LIMITS.name} visible characters, single spaces, and no part of an address.`,
    );
    ensure(id !== ZERO_ADDRESS, 'INVALID_ARGUMENT', 'The empty address can have no name in the book.');
    ensure(!ids.has(id), 'INVALID_ARGUMENT', `The book has two entries for ${id}. Keep one.`);
    ids.add(id);
    if (kind === 'person') continue;
    const slot = `${kind === 'route' ? kind : 'address'} ${foldName(name)}`;
    ensure(!names.has(slot), 'INVALID_ARGUMENT', `The book has two entries named ${quote(name)}. Keep one.`);
    names.add(slot);
  }
}

function readEdition({ domain, message }: TypedData): Edition {
  const entries = message as unknown as Entries;
  const edition = {
    ...entries,
    account: readAccount(domain.chainId, `0x${domain.salt?.slice(PADDING.length)}`),
    number: Number(message.number),
    tokens: entries.tokens.map((token) => ({ ...token, decimals: Number(token.decimals) })),
  };
  const namings = namingsOf(edition);
  ensure(edition.number > 0, 'INVALID_ARGUMENT', "An edition's number is from 1.");
  ensure(
    namings.length <= BOOK_LIMITS.entries &&
      new TextEncoder().encode(JSON.stringify(message)).length <= BOOK_LIMITS.bytes,
    'LIMIT_EXCEEDED',
    `A book holds at most ${BOOK_LIMITS.entries} entries, and ${BOOK_LIMITS.bytes / 1000} kB with its ABIs.`,
  );
  ensureUnambiguous(namings);
  return edition;
}

/**
 * The typed data by which the main route approves an edition. A list that is left out is empty.
 *
 * @example
 * const approval = requestApproval(route, bookTypedData({ account, number: 1, payees: [{ name: 'Acme', address }] }));
 */
export function bookTypedData(
  edition: Partial<Entries> & {
    readonly account: { readonly chainId: bigint | number | string; readonly address: string };
    readonly number: number;
  },
): TypedData {
  const { account, ...message } = { ...NO_ENTRIES, ...edition };
  const { chainId, address } = readAccount(account?.chainId, account?.address);
  const salt = PADDING + address.slice(2).toLowerCase();
  const typedData = readTypedData({ domain: { ...DOMAIN, chainId, salt }, types: TYPES, message });
  readEdition(typedData);
  return typedData;
}

/** The edition, if this is exactly one. What breaks a rule of the book is typed data like any other. */
export function editionOf(data: TypedData): Edition | undefined {
  const { name, version, verifyingContract, salt } = data.domain;
  const isEdition =
    name === DOMAIN.name &&
    version === DOMAIN.version &&
    verifyingContract === undefined &&
    salt?.startsWith(PADDING) &&
    data.primaryType === 'BookEdition' &&
    Object.entries(TYPES).every(([type, fields]) => sameFields(data.types[type], fields));
  return isEdition
    ? unless('LIMIT_EXCEEDED', () => unless('INVALID_ARGUMENT', () => readEdition(data)))
    : undefined;
}
