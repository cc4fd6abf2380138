/** `oms safe …` for one rule at a time. Each writes what the Safe's owners are to run. */
import { showChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { decodeAddressBook, namesOn, type AddressBook } from '../../files/address-book.js';
import type { Command, Options } from '../command.js';
import { load, readWith } from '../input.js';
import { Output } from '../output.js';
import {
  FOR_OWNERS,
  openSafe,
  readToken,
  readTypedAmount,
  routeFiles,
  SAFE,
  saveForOwners,
  TOKEN,
} from '../owners.js';
import { showRoute } from '../show.js';
import { readPeriod, readSpan } from '../time.js';

const addOrRemove = (help: string): Options => ({
  add: { value: 'address', help: `${help}. May be repeated`, repeatable: true },
  remove: { value: 'address', help: 'Take that back. May be repeated', repeatable: true },
});

export const safeLimit: Command = {
  options: {
    ...SAFE,
    route: { value: 'file', help: 'The lighter route, which may then only transfer', required: true },
    amount: { value: 'number', help: 'The most that it may transfer in a period, in whole tokens' },
    period: { value: 'span', help: 'Such as 24h, 1w or 30d' },
    ...TOKEN,
    remove: { help: 'Instead, take the limit away' },
    ...FOR_OWNERS,
  },
  example:
    'oms safe limit --safe 0x… --route manager.json --amount 5000 --token 0x… --period 1w --out limit.json',
  async run(args) {
    args.oneOf('remove', 'period');
    ensure(args.oneOf('remove', 'amount'), 'INVALID_ARGUMENT', 'Give --amount and --period, or --remove.');
    const output = Output.of(args, routeFiles(args));
    const route = load('route', args.get('route'));
    const terms = args.flag('remove')
      ? undefined
      : { amount: readTypedAmount(args.get('amount')), period: readPeriod(args.get('period')) };
    const { safe, factsFor } = await openSafe(args);
    const token = readToken(args, safe.chainId);
    const batch = await (terms
      ? safe.owners.setLimit(route, { token, ...terms })
      : safe.owners.removeLimit(route, token));
    return saveForOwners(output, batch, await factsFor(batch), {
      json: { routeId: route.id },
      lines: showRoute(route).lines,
    });
  },
};

export const safeSubmitters: Command = {
  options: {
    ...SAFE,
    ...addOrRemove('Let this address submit approvals'),
    open: { help: 'Let anyone submit' },
    close: { help: 'Let only the owners and the named addresses submit' },
    ...FOR_OWNERS,
  },
  example: 'oms safe submitters --safe 0x… --add 0x… --out submitters.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const door = args.oneOf('open', 'close');
    const { safe, factsFor } = await openSafe(args);
    const change = { add: args.all('add'), remove: args.all('remove'), isOpen: door && door === 'open' };
    const batch = await safe.owners.setSubmitters(change);
    return saveForOwners(output, batch, await factsFor(batch));
  },
};

export const safeDelay: Command = {
  options: {
    ...SAFE,
    wait: { value: 'span', help: 'Such as 12h or 1d, up to 30d. 0 ends the wait', required: true },
    ...FOR_OWNERS,
  },
  example: 'oms safe delay --safe 0x… --wait 1d --out delay.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const seconds = readSpan(args.get('wait'), '--wait');
    const { safe, factsFor } = await openSafe(args);
    const batch = await safe.owners.setDelay(seconds);
    return saveForOwners(output, batch, await factsFor(batch));
  },
};

export const safeGuardians: Command = {
  options: { ...SAFE, ...addOrRemove('Let this address cancel approvals and pause, alone'), ...FOR_OWNERS },
  example: 'oms safe guardians --safe 0x… --add 0x… --out guardians.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const { safe, factsFor } = await openSafe(args);
    const batch = await safe.owners.setGuardians({ add: args.all('add'), remove: args.all('remove') });
    return saveForOwners(output, batch, await factsFor(batch));
  },
};

export const safePayees: Command = {
  options: {
    ...SAFE,
    ...addOrRemove('Put this address on the list'),
    'add-book': { value: 'file', help: "Put everyone in an address book's CSV on the list" },
    'remove-book': { value: 'file', help: "Take everyone in an address book's CSV off the list" },
    only: { help: 'Let lighter routes pay only those on the list' },
    anyone: { help: 'Let them pay anyone. The list is kept' },
    ...FOR_OWNERS,
  },
  example: 'oms safe payees --safe 0x… --add 0x… --only --out payees.json',
  async run(args) {
    const output = Output.of(args, [
      ...routeFiles(args),
      ...args.all('add-book'),
      ...args.all('remove-book'),
    ]);
    const reach = args.oneOf('only', 'anyone');
    const [joining, leaving] = ['add-book', 'remove-book'].map((option) =>
      args.flag(option) ? readWith(args.get(option), decodeAddressBook) : undefined,
    );
    const { safe, factsFor } = await openSafe(args, args.get('safe'), joining ?? leaving);
    const chainId = String(safe.chainId);
    const addressesIn = (book: AddressBook | undefined) => {
      const addresses = [...namesOn(book ?? [], chainId).keys()];
      ensure(
        !book || addresses.length > 0,
        'INVALID_ARGUMENT',
        `The address book has nobody on ${showChain(chainId)}.`,
      );
      return addresses;
    };
    const { payees } = await safe.rules();
    const listed = addressesIn(leaving).filter((address) => payees.includes(address));
    ensure(
      !leaving || listed.length > 0,
      'INVALID_ARGUMENT',
      'Nobody in the address book is on the list of payees.',
    );
    const batch = await safe.owners.setPayees({
      add: [...args.all('add'), ...addressesIn(joining)],
      remove: [...args.all('remove'), ...listed],
      onlyPayees: reach && reach === 'only',
    });
    return saveForOwners(output, batch, await factsFor(batch));
  },
};
