/** What the commands that start a request of a Safe or an executor share. */
import type { Provider } from 'ethers';
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { ensure } from '../base/errors.js';
import { routesOf } from '../chain/executor/contract.js';
import { Executor } from '../chain/executor/executor.js';
import { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import { readAddressOn } from '../curve/address.js';
import { reviewApproval } from '../review/review.js';
import { showPeriod } from '../review/words.js';
import type { Args, Options, Result } from './command.js';
import { chainOptions, openChain } from './network.js';
import type { Output } from './output.js';
import { factsFrom } from './reader.js';
import { showReview, wrote } from './show.js';
import { readDeadline } from './time.js';

export const FROM: Options = {
  from: { value: 'address', help: 'An executor, or a Safe with the module' },
  safe: { value: 'address', help: 'The same as --from' },
};

export const DEADLINE: Options = {
  deadline: {
    value: 'time',
    help: '7d, after any wait, unless given. Also 2030-01-31T12:00Z, or Unix seconds',
  },
};

export async function deadlineOn(connection: Connection, args: Args): Promise<number | undefined> {
  return args.flag('deadline') ? readDeadline(args.get('deadline'), await connection.now()) : undefined;
}

export async function openAccount(args: Args) {
  const option = args.oneOf('from', 'safe');
  ensure(option, 'INVALID_ARGUMENT', 'Give --from or --safe, with the address of an executor or a Safe.');
  const provider = await openChain(args);
  const connection = new Connection(provider, chainOptions(args));
  const address = readAddressOn(await connection.chainId(), args.get(option), `--${option}`);
  const account = await ((await routesOf(connection, address))
    ? Executor.open(connection, address)
    : Safe.open(connection, address));
  return { account, provider, connection };
}

interface Context {
  /** Of how the input was read. */
  readonly warnings?: readonly string[] | undefined;
  /** The reader's own, besides any `--known-route`. */
  readonly routes?: readonly Route[];
  /** Whose calls have been rehearsed. */
  readonly account?: Safe | Executor;
}

/** Writes a new approval, and shows it as its signers will see it. */
export async function saveRequest(
  args: Args,
  output: Output,
  provider: Provider,
  approval: Approval,
  { warnings = [], routes = [], account }: Context,
): Promise<Result> {
  const found = await factsFrom(provider, args, approval);
  const facts = {
    ...found,
    routes: new Map([...(found.routes ?? []), ...routes.map((each) => [each.id, each] as const)]),
  };
  const review = reviewApproval(approval, { routeId: approval.route.id, facts });
  const rules = account instanceof Safe ? await account.rules() : undefined;
  const delay = rules?.routeId === approval.route.id ? rules.delay : 0;
  output.save(approval);
  const { json, lines } = showReview(review, { raw: args.flag('raw') });
  return wrote(
    {
      json: { ...json, warnings: [...warnings, ...review.warnings] },
      lines: [
        ...lines,
        ...warnings.map((warning) => `Warning: ${warning}`),
        `The route may approve this${account ? ', and it passed a simulation' : ''}.`,
        ...(delay > 0
          ? [`Once it is signed, oms queue starts its wait of ${showPeriod(BigInt(delay))}.`]
          : []),
      ],
    },
    output.path,
  );
}
