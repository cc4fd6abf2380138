/** New requests. Each is checked and read back before anyone is asked to sign it. */
import type { Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { accountAt } from '../../chain/executor/account.js';
import { Executor } from '../../chain/executor/executor.js';
import { gatherFacts } from '../../chain/lifecycle/describe.js';
import { byLightestRoute } from '../../chain/lifecycle/choose-route.js';
import { readAddressOn } from '../../curve/address.js';
import { functionsIn } from '../../files/abi.js';
import { readAmount, toUnits, type DecimalMark } from '../../files/amounts.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { decodePayments } from '../../files/payments.js';
import { readTypedCall } from '../../files/typed-call.js';
import { readRequest } from '../../review/reading.js';
import { showPeriod } from '../../review/words.js';
import { PATIENCE } from './chain.js';
import { repeatWarnings } from './examine.js';
import { gistOf } from './gist.js';
import type { Host, Picked, Reader } from './inputs.js';
import { atHand, showOrder } from './names.js';
import { acceptedRoute } from './routes.js';
import { read } from './subject.js';
import { openInbox, openTeam, type Team } from './team.js';

export type Order =
  | { readonly to: string; readonly amount: string; readonly token: string }
  | { readonly csv: Picked; readonly token: string; readonly decimalMark: DecimalMark | undefined }
  | { readonly contract: string; readonly words: readonly string[]; readonly value: string };

export type Connected = Awaited<ReturnType<Team['connect']>>;

export const NO_ROUTE = 'Nobody can approve this yet. Finish setting the team up, from Home.';

// A typed dot is the decimal mark, which is also the smaller reading.
export const typedAmount = (text: string) =>
  readAmount(text, 'The amount', text.includes(',') ? undefined : '.');

export async function readBack(
  approval: Approval,
  { sources }: Reader,
  team: Team,
  chain: Connected,
  more: readonly string[],
) {
  const { provider, standing, book } = chain;
  const facts = await gatherFacts(approval, { ...PATIENCE, provider, ...atHand(sources, chain) });
  const gist = gistOf(approval, readRequest(approval, facts), facts);
  const delay = approval.route.id === standing.main ? standing.rules?.delay : undefined;
  return {
    ...gist,
    cautions: [...more, ...gist.cautions, ...(await repeatWarnings(team.inbox, approval, facts))],
    first: approval.eligible.map(({ id }) => id),
    order: showOrder(approval.route, facts),
    routeName: book?.routes.find(({ routeId }) => routeId === approval.route.id)?.name,
    wait: delay ? showPeriod(BigInt(delay)) : undefined,
    file: encodeFile(approval),
  };
}

function paymentsOf(order: Exclude<Order, { contract: string }>, { account, book }: Connected) {
  const chainId = BigInt(account.chainId);
  const { token } = order;
  if ('csv' in order)
    return read(order.csv, (bytes) =>
      decodePayments(bytes, {
        token: token || undefined,
        decimalMark: order.decimalMark,
        chainId,
        mustNameToken: true,
        book,
      }),
    );
  const payment = {
    to: readAddressOn(chainId, order.to, "The payee's address"),
    amount: typedAmount(order.amount),
    token: readAddressOn(chainId, token, "The token's address"),
  };
  return { payments: [payment], warnings: [] };
}

function callOf(
  { contract, words, value }: Extract<Order, { contract: string }>,
  { book, account }: Connected,
) {
  const abi = book?.contracts.find(({ address }) => address === contract)?.abi ?? [];
  const { data } = readTypedCall(words, [...functionsIn([abi]).values()].flat(), BigInt(account.chainId));
  return { to: contract, data, value: value ? toUnits(typedAmount(value), 18, 'The amount') : 0n };
}

export const draftJobs = {
  async draftPayment(input: Reader & { order: Order; memo: string }, host: Host) {
    const team = await openTeam(input.sources, host);
    const [chain, { order, memo }] = [await team.connect(), input];
    const { connection, account, standing } = chain;
    const what =
      'contract' in order ? { call: callOf(order, chain), warnings: [] } : paymentsOf(order, chain);
    const payer = await accountAt(connection, account.address, "The team's account");
    const find = (id: string) => Promise.resolve(standing.routes.find((route) => route.id === id));
    const approval = await byLightestRoute(connection, payer, find, (route: Route) =>
      'call' in what
        ? payer.requestCalls(route, [what.call], { memo })
        : payer.requestPayments(route, what.payments, { memo }),
    );
    ensure(approval, 'WRONG_ROUTE', NO_ROUTE);
    return readBack(approval, input, team, chain, what.warnings);
  },

  /** An executor has no owners: its own routes change its routes. */
  async draftSuccessor(
    input: Reader & { routeId: string; change: 'main' | 'recover' | 'recovery' },
    host: Host,
  ) {
    const team = await openTeam(input.sources, host);
    const [chain, successor] = [await team.connect(), await acceptedRoute(input, host)];
    const { routes, main, recovery } = chain.standing;
    const by = routes.find(({ id }) => id === (input.change === 'main' ? main : recovery));
    ensure(by, 'NOT_AN_EXECUTOR', "The team's account is no executor.");
    const executor = await Executor.open(chain.connection, chain.account.address);
    const approval = await (input.change === 'recovery'
      ? executor.requestNewRecoveryRoute(by, successor)
      : executor.requestNewRoute(by, successor));
    return readBack(approval, input, team, chain, []);
  },

  async send({ sources, file }: Reader & { file: string }, host: Host) {
    return (await (await openInbox(sources, host)).send(decodeFile('approval', file))).id;
  },
};

export type Draft = Awaited<ReturnType<typeof readBack>>;
