/** What the commands that start a request of a Safe or an executor share. */
import type { FunctionFragment, Provider } from 'ethers';
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { ensure } from '../base/errors.js';
import type { RequestOptions } from '../chain/calls/inputs.js';
import { accountAt } from '../chain/executor/account.js';
import type { Executor } from '../chain/executor/executor.js';
import { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import { functionsIn } from '../files/abi.js';
import type { Inbox } from '../inbox/client/inbox.js';
import type { Facts } from '../review/facts.js';
import { readRequest } from '../review/reading.js';
import { reviewApproval } from '../review/review.js';
import { showPeriod } from '../review/words.js';
import { defaultAccount } from './book.js';
import type { Args, Options, Result } from './command.js';
import { adviceLines, openInbox } from './inbox.js';
import { chainOptions, openChain } from './network.js';
import { FORCE, Output } from './output.js';
import { factsFrom, KNOWN_ROUTES, loadAbis, READER } from './reader.js';
import { showReview, wrote } from './show.js';
import { readDeadline } from './time.js';

export const FROM: Options = {
  from: { value: 'address', help: "An executor, or a Safe with the module. The team's unless given" },
  safe: { value: 'address', help: 'The same as --from' },
};

export const REQUEST: Options = {
  deadline: {
    value: 'time',
    help: '7d, after any wait, unless given. Also 2030-01-31T12:00Z, or Unix seconds',
  },
  out: { value: 'file', help: 'Where to write the approval', required: true },
  ...FORCE,
  ...KNOWN_ROUTES,
  ...READER,
};

export async function termsFrom(connection: Connection, args: Args): Promise<RequestOptions> {
  return {
    memo: args.optional('memo'),
    deadline: args.flag('deadline') ? readDeadline(args.get('deadline'), await connection.now()) : undefined,
  };
}

/** The account that is given, or else the team's. */
export async function openAccount(args: Args) {
  const option = args.oneOf('from', 'safe');
  const team = option ? undefined : await defaultAccount(args);
  const address = option ? args.get(option) : team?.address;
  ensure(address, 'INVALID_ARGUMENT', 'Give --from or --safe, with the address of an executor or a Safe.');
  const provider = await openChain(args, [team?.chainId]);
  const connection = new Connection(provider, chainOptions(args));
  return {
    account: await accountAt(connection, address, option ? `--${option}` : "The team's account"),
    provider,
    connection,
  };
}

export const OUT_OR_INBOX: Options = {
  out: { value: 'file', help: 'Where to write the approval. Without it, it goes to the inbox of OMS_LINK' },
};

/** @param inputs The options that name files, which `--out` must not replace. */
export async function destinationOf(args: Args, inputs: readonly string[]): Promise<Output | Inbox> {
  if (args.flag('out'))
    return Output.of(
      args,
      inputs.flatMap((option) => args.all(option)),
    );
  ensure(process.env.OMS_LINK, 'INVALID_ARGUMENT', '--out <file> is required, unless OMS_LINK is set.');
  return openInbox();
}

async function deliver(
  destination: Output | Inbox,
  approval: Approval,
  { json, lines }: Result,
): Promise<Result> {
  if (destination instanceof Output) {
    destination.save(approval);
    return wrote({ json, lines }, destination.path);
  }
  const item = await destination.send(approval);
  return {
    json: { ...json, id: item.id },
    lines: [...lines, ...adviceLines(item), `Sent to ${destination.team}, with the id ${item.id}`],
  };
}

interface Context {
  /** Of how the input was read. */
  readonly warnings?: readonly string[] | undefined;
  /** The reader's own, besides any `--known-route`. */
  readonly routes?: readonly Route[];
  /** The function as it was typed. It serves as an ABI for this review, and is not saved. */
  readonly method?: FunctionFragment | undefined;
  /** Whose calls have been rehearsed. */
  readonly account?: Safe | Executor;
  /** Whether its route is someone else's copy, whose labels are not the reader's own. */
  readonly isBorrowed?: boolean;
  /** More warnings, in the review's own names. */
  readonly check?: (facts: Facts) => Promise<readonly string[]>;
}

/** Writes or sends a new approval, and shows its review. */
export async function saveRequest(
  args: Args,
  destination: Output | Inbox,
  provider: Provider,
  approval: Approval,
  { warnings: ofInput = [], routes = [], method, account, isBorrowed, check }: Context,
): Promise<Result> {
  const found = await factsFrom(provider, args, approval);
  const facts = {
    ...found,
    functions: new Map([
      ...(found.functions ?? []),
      ...functionsIn([loadAbis(args), method ? [method] : []]),
    ]),
    routes: new Map([
      ...(found.routes ?? []),
      ...[...(isBorrowed ? [] : [approval.route]), ...routes].map((each) => [each.id, each] as const),
    ]),
  };
  const review = reviewApproval(approval, { routeId: approval.route.id, facts });
  const needsAbi =
    readRequest(approval, { ...facts, functions: undefined }).headline !== review.reading.headline;
  const rules = account instanceof Safe ? await account.rules() : undefined;
  const delay = rules?.routeId === approval.route.id ? rules.delay : 0;
  const warnings = [...ofInput, ...((await check?.(facts)) ?? [])];
  const { json, lines } = showReview(review, { raw: args.flag('raw') });
  return deliver(destination, approval, {
    json: { ...json, warnings: [...warnings, ...review.warnings] },
    lines: [
      ...lines,
      ...warnings.map((warning) => `Warning: ${warning}`),
      `The route may approve this${account ? ', and it passed a simulation' : ''}.`,
      ...(needsAbi
        ? ['The file holds no ABI, so each signer needs their own, as --abi, to read this call.']
        : []),
      ...(delay > 0 ? [`Once it is signed, oms queue starts its wait of ${showPeriod(BigInt(delay))}.`] : []),
    ],
  });
}
