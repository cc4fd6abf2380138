/** From the options of `oms book` to the entries of the next edition. */
import { ensure } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';
import { readTokens } from '../chain/calls/tokens.js';
import type { Connection } from '../chain/node/connection.js';
import { readAddressOn } from '../curve/address.js';
import { readHash, type Hex } from '../curve/bytes.js';
import { decodeAddressBook, namesOn } from '../files/address-book.js';
import { foldName, isName, namingsOf, NO_ENTRIES, type Entries, type Naming } from '../requests/book.js';
import type { Args, Options } from './command.js';
import { openInbox } from './inbox.js';
import { load, readWith } from './input.js';
import { loadAbis } from './reader.js';

export const CHANGES: Options = {
  payee: {
    value: 'name=address',
    help: 'Add or change a payee. Each change may be repeated',
    repeatable: true,
  },
  token: {
    value: 'address',
    help: 'Add a token, with the symbol and decimals that it gives',
    repeatable: true,
  },
  person: {
    value: 'name=key',
    help: "Add a person's key, by its id or its public key file",
    repeatable: true,
  },
  'name-route': { value: 'name=route', help: 'Name a route, by its id or its file', repeatable: true },
  contract: { value: 'name=address', help: 'Add or change one contract, with the functions of --abi' },
  remove: { value: 'name', help: 'Remove what has this name, address or id', repeatable: true },
  import: { value: 'file', help: "Add the payees in Safe's address book CSV" },
  shared: { help: 'Add the keys and the named routes that the team has shared' },
};

function pairsIn(args: Args, option: string): { name: string; value: string }[] {
  return args.all(option).map((text) => {
    const [, name, value] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
    ensure(name && value, 'INVALID_ARGUMENT', `--${option} is written as ${CHANGES[option]?.value}.`);
    return { name: name.trim().normalize('NFC'), value: value.trim() };
  });
}

const idOf = (kind: 'key' | 'route', text: string): Hex =>
  /^0x[\da-f]*$/i.test(text) ? readHash(text, `A ${kind}'s id`) : load(kind, text).id;

function without(entries: Entries, isGone: (naming: Naming) => boolean): Entries {
  const gone = new Set(namingsOf(entries).flatMap((naming) => (isGone(naming) ? naming.id : [])));
  return {
    people: entries.people.filter(({ keyId }) => !gone.has(keyId)),
    routes: entries.routes.filter(({ routeId }) => !gone.has(routeId)),
    payees: entries.payees.filter(({ address }) => !gone.has(address)),
    tokens: entries.tokens.filter(({ address }) => !gone.has(address)),
    contracts: entries.contracts.filter(({ address }) => !gone.has(address)),
  };
}

/** An added entry takes the place of any with its id, or with its kind and name. A person keeps their other keys. */
function merged(base: Entries, more: Partial<Entries>): Entries {
  const added = { ...NO_ENTRIES, ...more };
  const slotOf = ({ kind, name, id }: Naming) => (kind === 'person' ? id : `${kind} ${foldName(name)}`);
  const taken = new Set(namingsOf(added).flatMap((naming) => [naming.id, slotOf(naming)]));
  const kept = without(base, (naming) => taken.has(naming.id) || taken.has(slotOf(naming)));
  return {
    people: [...kept.people, ...added.people],
    routes: [...kept.routes, ...added.routes],
    payees: [...kept.payees, ...added.payees],
    tokens: [...kept.tokens, ...added.tokens],
    contracts: [...kept.contracts, ...added.contracts],
  };
}

function removing(base: Entries, text: string): Entries {
  const matches = ({ name, id }: Naming) => [name, id].map(foldName).includes(foldName(text.trim()));
  ensure(
    namingsOf(base).some(matches),
    'INVALID_ARGUMENT',
    `The book has no ${quote(excerpt(text))} to remove.`,
  );
  return without(base, matches);
}

/** Any member can share anything, so what is shared only adds, and changes no entry. A leaver's key is left out. */
async function sharedBeside(base: Entries): Promise<Partial<Entries>> {
  const inbox = await openInbox();
  const ids = new Set(namingsOf(base).map(({ id }) => id));
  const names = new Set(base.routes.map(({ name }) => foldName(name)));
  return {
    people: (await inbox.keys()).flatMap(({ member, key, hasLeft, formerMember }) =>
      !hasLeft && !formerMember && isName(member) && !ids.has(key.id) ? { name: member, keyId: key.id } : [],
    ),
    routes: (await inbox.routes()).flatMap(({ name, routeId }) => {
      if (!name || !isName(name) || ids.has(routeId) || names.has(foldName(name))) return [];
      names.add(foldName(name));
      return { name, routeId };
    }),
  };
}

function importedBeside(base: Entries, path: string, chainId: string): Partial<Entries> {
  const names = readWith(path, (content) => namesOn(decodeAddressBook(content), chainId));
  ensure(names.size > 0, 'INVALID_FILE', `${path} has no entry for chain ${chainId}.`);
  // Safe's address book does not tell a payee from a token or a contract.
  for (const { address } of [...base.tokens, ...base.contracts]) names.delete(address);
  return { payees: [...names].map(([address, name]) => ({ address, name: name.replace(/\s+/g, ' ') })) };
}

async function tokensAt(connection: Connection, addresses: readonly Hex[]): Promise<Entries['tokens']> {
  return [...(await readTokens(connection, addresses))].map(([address, { symbol, decimals }]) => {
    ensure(
      symbol && decimals !== undefined,
      'INVALID_ARGUMENT',
      `${address} gives no symbol and decimals on this chain, so it is no ERC-20 token.`,
    );
    return { symbol, address, decimals };
  });
}

export async function changedBy(args: Args, base: Entries, connection: Connection, chainId: string) {
  const addressOf = (option: string, text: string) => readAddressOn(chainId, text, `--${option}`);
  const abi = [...new Set(loadAbis(args).map((fragment) => fragment.format('full')))];
  ensure(abi.length === 0 || args.flag('contract'), 'INVALID_ARGUMENT', '--abi goes with --contract.');
  let entries = args.all('remove').reduce(removing, base);
  if (args.flag('shared')) entries = merged(entries, await sharedBeside(entries));
  if (args.flag('import')) entries = merged(entries, importedBeside(entries, args.get('import'), chainId));
  return merged(entries, {
    people: pairsIn(args, 'person').map(({ name, value }) => ({ name, keyId: idOf('key', value) })),
    routes: pairsIn(args, 'name-route').map(({ name, value }) => ({ name, routeId: idOf('route', value) })),
    payees: pairsIn(args, 'payee').map(({ name, value }) => ({ name, address: addressOf('payee', value) })),
    tokens: await tokensAt(
      connection,
      args.all('token').map((text) => addressOf('token', text)),
    ),
    contracts: pairsIn(args, 'contract').map(({ name, value }) => {
      const address = addressOf('contract', value);
      const former = base.contracts.find((each) => each.address === address)?.abi ?? [];
      return { name, address, abi: abi.length > 0 ? abi : former };
    }),
  });
}
