/** The reading of an edition of the book: what changes from the last one that the reader verified. */
import { briefChain } from '../base/chains.js';
import { unless } from '../base/errors.js';
import { excerpt, literal, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { functionsIn } from '../files/abi.js';
import {
  foldName,
  namingsOf,
  NO_ENTRIES,
  type Edition,
  type Entries,
  type Naming,
} from '../requests/book.js';
import { accountText } from '../requests/team-account.js';
import type { Book, Facts } from './facts.js';
import { looksLike } from './parties.js';
import type { Statement } from './statements.js';
import { warn, type Warning } from './warning.js';
import { counted, listed } from './words.js';

/** An entry, with whatever else the book says of it. */
type Row = Naming & { readonly detail: string };

const VERBS = { Add: 'new', Change: 'changed', Remove: 'removed' } as const;

function rowsOf(entries: Entries): Row[] {
  const details = new Map<Hex, string>([
    ...entries.tokens.map(
      ({ address, decimals }) => [address, `, with ${counted(decimals, 'decimal')}`] as const,
    ),
    ...entries.contracts.map(
      ({ address, abi }) => [address, `, with ${listed(abi.map(literal)) || 'no ABI'}`] as const,
    ),
  ]);
  return namingsOf(entries).map((naming) => ({ ...naming, detail: details.get(naming.id) ?? '' }));
}

const titleOf = ({ kind, name }: Naming) => `the ${kind} ${quote(name)}`;
const showRow = (row: Row) => `${titleOf(row)}: ${row.id}${row.detail}`;

/** Every entry, a line each. */
export const entryLines = (entries: Entries) => rowsOf(entries).map((row) => `T${showRow(row).slice(1)}`);

/** What is left of a name once all that a reader would overlook is gone. */
const skeletonOf = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replaceAll('0', 'o')
    .replace(/[1i]/g, 'l')
    .replaceAll('rn', 'm')
    .replaceAll('vv', 'w');

/** Greek and Cyrillic have twins of most Latin letters, so each of theirs is taken to match any. */
function areTwins(a: string, b: string): boolean {
  const mayPose = (char = '') => /[\u0370-\u052f]/.test(char);
  if (a.length !== b.length || a === '') return false;
  return a.split('').every((char, i) => char === b[i] || mayPose(char) !== mayPose(b[i]));
}

const holderOf = ({ kind }: Naming) => (kind === 'person' ? 'key' : kind === 'route' ? kind : 'address');

/** @param fresh The entries whose name or id is new. Each is held against the old book, and the rest of the new. */
function namingWarnings(fresh: readonly Row[], before: readonly Row[], after: readonly Row[]): Warning[] {
  const others = [...before, ...after].map((row) => ({ ...row, skeleton: skeletonOf(row.name) }));
  return fresh.flatMap((row) => {
    const [holder, name, skeleton] = [holderOf(row), foldName(row.name), skeletonOf(row.name)];
    const rivals = others.filter((other) => other.id !== row.id && holderOf(other) === holder);
    const twins = rivals.filter((other) => areTwins(skeleton, other.skeleton) || other.name === row.name);
    const namesake = twins.find((other) => foldName(other.name) === name);
    const twin = twins.find((other) => foldName(other.name) !== name);
    const alike = holder === 'address' && rivals.find((other) => looksLike(row.id, other.id));
    const former = before.find((other) => other.id === row.id && foldName(other.name) !== name);
    const verb = after.some(({ id }) => id === namesake?.id) ? 'is shared by' : 'moves to';
    return [
      namesake &&
        `The name ${quote(row.name)} ${verb} another ${holder}: ${row.id}. It was ${namesake.id}'s.`,
      former && `The ${holder} ${row.id} was named ${quote(former.name)}, and becomes ${quote(row.name)}.`,
      twin && `The new name ${quote(row.name)} looks like ${titleOf(twin)}, which is ${twin.id}.`,
      alike &&
        `The address of ${titleOf(row)} looks like that of ${titleOf(alike)}, but is not: that is ${alike.id}.`,
    ].flatMap((text) => (text ? warn('loss', text) : []));
  });
}

/** @param isNew Whether this edition is the first to say this of the token. */
function tokenWarnings(token: Entries['tokens'][number], isNew: boolean, facts?: Facts): Warning[] {
  const { symbol, address, decimals } = token;
  const said = facts?.tokens?.get(address);
  const subject = `The token ${quote(symbol)}, ${address},`;
  if (!said)
    return isNew
      ? warn(
          'notice',
          `${subject} was not looked up. With wrong decimals, every amount of it would be misread.`,
        )
      : [];
  if (said.symbol === symbol && said.decimals === decimals) return [];
  const calls = said.symbol === undefined ? 'no symbol' : `the symbol ${quote(excerpt(said.symbol))}`;
  return warn(
    'loss',
    `${subject} has ${counted(decimals, 'decimal')} here, but the chain gives ${calls} and ${said.decimals ?? 'no'} decimals.`,
  );
}

export const isReadable = (abi: readonly string[]) =>
  unless('INVALID_ARGUMENT', () => functionsIn([abi])) !== undefined;

function numberWarnings({ number }: Edition, route: Hex, book?: Book): Warning[] {
  if (!book) return [];
  if (book.routeId === route && book.isFormer)
    return warn(
      'notice',
      "Its route is no longer the account's current one, so this edition will not be taken.",
    );
  if (book.routeId !== route)
    return book.isFormer
      ? []
      : warn(
          'notice',
          `Your book is by another route, ${book.routeId}. An edition counts only while its route is the account's current one.`,
        );
  if (number < book.number)
    return warn(
      'notice',
      `You have verified edition ${book.number} already, so this one will never be taken.`,
    );
  return number === book.number
    ? warn('notice', `Another edition ${number} is finished already. This one would be in conflict with it.`)
    : [];
}

export function ofEdition(edition: Edition, signed: { route: Hex; digest: Hex }, facts?: Facts): Statement {
  const { account, number } = edition;
  const held = facts?.book?.isHearsay ? facts.book.lastVerified : facts?.book;
  const book = held && accountText(held.account) === accountText(account) ? held : undefined;
  const isTaken = book?.editions.some(
    ({ digest, route }) => digest === signed.digest && route.id === signed.route,
  );
  const base = isTaken ? undefined : book;
  const [before, after] = [rowsOf(base ?? NO_ENTRIES), rowsOf(edition)];
  const [old, kept] = [new Map(before.map((row) => [row.id, row])), new Set(after.map(({ id }) => id))];
  const differs = (row: Row, was = old.get(row.id)) => !was || showRow(was) !== showRow(row);
  const touched = after.filter((row) => differs(row));
  const changes = [
    ...touched.map((row) => {
      const was = old.get(row.id);
      return was
        ? (['Change', `${showRow(row)}. It was ${titleOf(was)}${was.detail}`] as const)
        : (['Add', showRow(row)] as const);
    }),
    ...before.filter(({ id }) => !kept.has(id)).map((row) => ['Remove', showRow(row)] as const),
  ];
  const counts = Object.entries(VERBS).flatMap(([verb, adjective]) => {
    const count = changes.filter(([each]) => each === verb).length;
    return count > 0 ? counted(count, `${adjective} entry`, `${adjective} entries`) : [];
  });
  // A route may have been replaced because it was stolen, so what it named is to be read again.
  const inherited = base && base.routeId !== signed.route ? after.filter((row) => !differs(row)) : [];
  const isTouched = (address: Hex) => touched.some(({ id }) => id === address);
  return {
    headline: `Approve edition ${number} of the team's book, with ${listed(counts) || 'no changes'}`,
    items: [
      ...changes.map(([verb, text]) => `${verb} ${text}`),
      ...inherited.map((row) => `Keep ${showRow(row)}`),
    ],
    notes: [
      `It is for the account ${account.address}, on ${briefChain(account.chainId)}. It gives names, and is never sent to a chain.`,
      base
        ? `The changes are from edition ${base.number}, the last that you verified.`
        : `You have verified ${isTaken ? 'this edition already' : 'no edition for this account'}, so every entry is shown as new.`,
    ],
    warnings: [
      ...(held && !book
        ? warn('notice', `It is not for your team's account, ${accountText(held.account)}.`)
        : []),
      ...numberWarnings(edition, signed.route, base),
      ...namingWarnings(
        touched.filter((row) => old.get(row.id)?.name !== row.name),
        before,
        after,
      ),
      ...edition.tokens.flatMap((token) => tokenWarnings(token, isTouched(token.address), facts)),
      ...edition.contracts
        .filter(({ address, abi }) => isTouched(address) && !isReadable(abi))
        .flatMap(({ name }) =>
          warn('notice', `The ABI of ${quote(name)} cannot be read, and will not be used.`),
        ),
    ],
  };
}
