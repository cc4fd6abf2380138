/** From the options of `oms book` to the entries of the next edition. */
import { ensure } from '../base/errors.js';
import type { Connection } from '../chain/node/connection.js';
import { readAddressOn } from '../curve/address.js';
import { readHash, type Hex } from '../curve/bytes.js';
import { decodeAddressBook, namesOn } from '../files/address-book.js';
import { importedBeside, merged, removing, sharedBeside, tokensAt } from '../inbox/client/editing.js';
import type { Entries } from '../requests/book.js';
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

function namesIn(path: string, chainId: string) {
  const names = readWith(path, (content) => namesOn(decodeAddressBook(content), chainId));
  ensure(names.size > 0, 'INVALID_FILE', `${path} has no entry for chain ${chainId}.`);
  return names;
}

export async function changedBy(args: Args, base: Entries, connection: Connection, chainId: string) {
  const addressOf = (option: string, text: string) => readAddressOn(chainId, text, `--${option}`);
  const abi = [...new Set(loadAbis(args).map((fragment) => fragment.format('full')))];
  ensure(abi.length === 0 || args.flag('contract'), 'INVALID_ARGUMENT', '--abi goes with --contract.');
  let entries = args.all('remove').reduce(removing, base);
  if (args.flag('shared')) entries = merged(entries, await sharedBeside(entries, await openInbox()));
  if (args.flag('import'))
    entries = merged(entries, importedBeside(entries, namesIn(args.get('import'), chainId)));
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
