/** `oms executor …`: make one, show its routes, and start a change of either. */
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { deployExecutor } from '../../chain/executor/deploy.js';
import { connectExecutor, type Executor } from '../../chain/executor/executor.js';
import { Connection } from '../../chain/node/connection.js';
import { openRegistry } from '../../chain/registry/open.js';
import { conflictWarnings, doubtsOf } from '../../review/book.js';
import type { Book } from '../../review/facts.js';
import { isKnownRoute } from '../../review/signers.js';
import { standardParams } from '../../schemes/params.js';
import { REQUEST, saveRequest, termsFrom } from '../account.js';
import type { Args, Command, Options, Result } from '../command.js';
import { load } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING } from '../network.js';
import { BOOK, RPC } from '../options.js';
import { Output } from '../output.js';
import { bookFor, KNOWN_ROUTES } from '../reader.js';
import { showRoute } from '../show.js';
import { progress } from '../terminal.js';

const EXECUTOR: Options = { executor: { value: 'address', help: "The executor's address", required: true } };
const ROUTE_FILES = ['route', 'recovery', 'new-route', 'new-recovery', 'known-route'];
const ELSEWHERE =
  'Anyone can create this address on another chain. It would start there with its first two routes, whatever has replaced them here.';

const ownRoutes = (args: Args) =>
  ROUTE_FILES.flatMap((option) => args.all(option)).map((path) => load('route', path));

async function show(
  connection: Connection,
  executor: Executor,
  own: readonly Route[],
  book?: Book,
): Promise<Result> {
  const facts = { book, routes: new Map(own.map((route) => [route.id, route])) };
  const { address, chainId } = executor;
  const { routeId, recoveryRouteId } = await executor.routes();
  const registry = await openRegistry(connection, undefined, standardParams);
  const roles = [
    [routeId, 'The main route approves any calls:'],
    [recoveryRouteId, 'The recovery route can replace it at once:'],
  ] as const;
  const [routes, lines, warnings] = [[] as Route[], [] as string[], [] as string[]];
  for (const [id, heading] of roles) {
    const route = own.find((each) => each.id === id) ?? (await registry.loadRoute(id));
    routes.push(route);
    lines.push('', heading, ...showRoute(route, facts).lines.slice(0, -1));
    if (!isKnownRoute(id, facts))
      warnings.push(`You gave no copy of route ${id}. Check that its keys are your team's.`);
    if ((await registry.routeStatus(route)) !== 'active')
      warnings.push(`Route ${id} has lost a key that it needs, and can approve nothing more.`);
  }
  if (book) warnings.push(...doubtsOf(book), ...conflictWarnings(book).map(({ text }) => text));
  const [main, recovery] = routes as [Route, Route];
  if (recovery.keys.some(({ id }) => main.keys.some((key) => key.id === id)))
    warnings.push('The two routes share a key, so losing it may stop both.');
  return {
    json: { address, chainId: String(chainId), routeId, recoveryRouteId, notes: [ELSEWHERE], warnings },
    lines: [
      `Executor ${address}, on chain ${chainId}`,
      ELSEWHERE,
      ...lines,
      '',
      ...warnings.map((warning) => `Warning: ${warning}`),
      'It has no wait and no second lock. Put a TimelockController between it and anything valuable.',
    ],
  };
}

export const executor: Command = {
  options: {
    route: { value: 'file', help: 'The main route, which approves calls', required: true },
    recovery: {
      value: 'file',
      help: 'Another route, which can only replace that one, or itself',
      required: true,
    },
    salt: { value: 'hex', help: '32 bytes, for a further executor with the same routes' },
    ...SENDING,
  },
  example: 'oms executor --route route.json --recovery recovery.json',
  async run(args) {
    const [route, recoveryRoute] = ownRoutes(args) as [Route, Route];
    const wallet = await openWallet(args, await openChain(args));
    const options = chainOptions(args);
    const transactions: string[] = [];
    progress('Deploying').onProgress?.(0, 1);
    const made = await deployExecutor(
      wallet,
      { route, recoveryRoute, salt: args.optional('salt') },
      { ...options, onTransaction: (hash) => (transactions.push(hash), options.onTransaction?.(hash)) },
    );
    const { json, lines } = await show(new Connection(wallet, options), made, [route, recoveryRoute]);
    return {
      json: { ...json, transactions },
      lines: [transactions.length > 0 ? 'Deployed.' : 'It was already there.', ...lines],
    };
  },
};

async function open(args: Args) {
  const provider = await openChain(args);
  const connection = new Connection(provider, chainOptions(args));
  return {
    provider,
    connection,
    account: await connectExecutor(provider, args.get('executor'), chainOptions(args)),
  };
}

export const executorShow: Command = {
  options: { ...EXECUTOR, ...KNOWN_ROUTES, ...BOOK, ...RPC },
  example: 'oms executor show --executor 0x… --known-route route.json --known-route recovery.json',
  async run(args) {
    const own = ownRoutes(args);
    const { connection, account } = await open(args);
    const book = await bookFor(args, { chainId: `${account.chainId}`, address: account.address });
    return show(connection, account, own, book);
  },
};

export const executorReplace: Command = {
  options: {
    ...EXECUTOR,
    route: { value: 'file', help: 'Who is to sign: the main route, or the recovery route', required: true },
    'new-route': { value: 'file', help: 'The new main route, which must be published' },
    'new-recovery': {
      value: 'file',
      help: 'Or the new recovery route, which only the recovery route can appoint',
    },
    ...REQUEST,
  },
  example:
    'oms executor replace --executor 0x… --route recovery.json --new-route new-route.json --out change.json',
  async run(args) {
    const which = args.oneOf('new-route', 'new-recovery');
    ensure(which, 'INVALID_ARGUMENT', 'Give --new-route or --new-recovery.');
    const output = Output.of(
      args,
      ROUTE_FILES.flatMap((option) => args.all(option)),
    );
    const [by, successor] = ownRoutes(args) as [Route, Route];
    const { provider, connection, account } = await open(args);
    const method = which === 'new-route' ? 'requestNewRoute' : 'requestNewRecoveryRoute';
    const approval = await account[method](by, successor, await termsFrom(connection, args));
    return saveRequest(args, output, provider, approval, { routes: [by, successor] });
  },
};
