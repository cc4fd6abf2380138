/** `oms safe …`: each writes what the Safe's owners are to run. */
import { ensure } from '../../base/errors.js';
import { describeKey } from '../../review/review.js';
import { showAddress } from '../../review/words.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { columns, type Command, type Options } from '../command.js';
import { load } from '../input.js';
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
import { showRoute, signer } from '../show.js';
import { readPeriod } from '../time.js';

const routeOption = (help: string): Options => ({ route: { value: 'file', help, required: true } });

export const safeAdd: Command = {
  options: { ...SAFE, ...routeOption('The main route, which may approve any calls'), ...FOR_OWNERS },
  example: 'oms safe add --safe 0x… --route route.json --out setup.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const route = load('route', args.get('route'));
    const { safe, factsOf } = await openSafe(args);
    const batch = await safe.owners.addModule(route);
    return saveForOwners(
      output,
      batch,
      await factsOf((await safe.rules()).limits.map(({ token }) => token)),
      {
        json: { module: safe.module, routeId: route.id },
        lines: showRoute(route).lines,
      },
    );
  },
};

export const safeReplace: Command = {
  options: {
    ...SAFE,
    ...routeOption('The new route'),
    old: {
      value: 'file',
      help: 'The route that it replaces: the main one unless given. It also gives leavers their names',
    },
    ...FOR_OWNERS,
  },
  example: 'oms safe replace --safe 0x… --route new-route.json --out replace.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const route = load('route', args.get('route'));
    const old = args.flag('old') ? load('route', args.get('old')) : undefined;
    const { safe, factsOf } = await openSafe(args);
    const { joining, leaving, stillOn, ...batch } = await safe.owners.replaceRoute(route, old);
    const facts = await factsOf((await safe.rules()).limits.map(({ token }) => token));
    const row = (label: string) => (key: CertifiedKey) =>
      [label, `${signer(describeKey(key))}  controlled by ${showAddress(key.controller, facts)}`] as const;
    const changes = [...joining.map(row('Joins')), ...leaving.map(row('Leaves'))];
    return saveForOwners(output, batch, facts, {
      json: {
        routeId: route.id,
        joining: joining.map(describeKey),
        leaving: leaving.map(describeKey),
        stillOn,
      },
      lines: [
        ...showRoute(route).lines,
        ...(changes.length > 0
          ? columns(changes)
          : ['Nobody joins or leaves: only the order or the quorums change.']),
        ...stillOn.map(
          (id) => `Warning: A key that leaves is still on the Safe's route ${id}. Replace that too.`,
        ),
      ],
    });
  },
};

export const safeLimit: Command = {
  options: {
    ...SAFE,
    ...routeOption('The lighter route, which may then only transfer'),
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
    const { safe, factsOf } = await openSafe(args);
    const token = readToken(args, safe.chainId);
    const batch = await (terms
      ? safe.owners.setLimit(route, { token, ...terms })
      : safe.owners.removeLimit(route, token));
    return saveForOwners(output, batch, await factsOf([token]), {
      json: { routeId: route.id },
      lines: showRoute(route).lines,
    });
  },
};

export const safeSubmitters: Command = {
  options: {
    ...SAFE,
    add: { value: 'address', help: 'Let this address submit approvals. May be repeated', repeatable: true },
    remove: { value: 'address', help: 'Take that back. May be repeated', repeatable: true },
    open: { help: 'Let anyone submit' },
    close: { help: 'Let only the owners and the named addresses submit' },
    ...FOR_OWNERS,
  },
  example: 'oms safe submitters --safe 0x… --add 0x… --out submitters.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const door = args.oneOf('open', 'close');
    const { safe, factsOf } = await openSafe(args);
    const change = { add: args.all('add'), remove: args.all('remove'), isOpen: door && door === 'open' };
    return saveForOwners(output, await safe.owners.setSubmitters(change), await factsOf([]));
  },
};

export const safeDisable: Command = {
  options: { ...SAFE, ...FOR_OWNERS },
  example: 'oms safe disable --safe 0x… --out off.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const { safe, factsOf } = await openSafe(args);
    return saveForOwners(output, await safe.owners.disableModule(), await factsOf([]));
  },
};
