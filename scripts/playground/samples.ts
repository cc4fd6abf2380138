/** What the sample team has done so far: its book, and a payment in each state. */
import { dataSlice, getAddress, id } from 'ethers';
import { executeApproval, queueApproval } from '../../src/chain/index.js';
import type { Inbox } from '../../src/inbox/client/index.js';
import { bookTypedData, requestApproval, signApproval, type Approval, type Hex } from '../../src/index.js';
import { ROLES, type Role, type Team } from './team.js';

/** Nobody has the key of such an address. */
const addressOf = (name: string) => getAddress(dataSlice(id(name), 12)) as Hex;

export const PAYEES = {
  'Acme Ltd': addressOf('Acme Ltd'),
  'Example Hosting': addressOf('Example Hosting'),
  'Sample Supplies': addressOf('Sample Supplies'),
  'Demo Design': addressOf('Demo Design'),
};

function bookOf({ account, keys, routes, tokens }: Team): Approval {
  const edition = bookTypedData({
    account,
    number: 1,
    people: ROLES.map((name) => ({ name, keyId: keys[name].certifiedKey.id })),
    routes: [
      { name: 'Payments', routeId: routes.payments.id },
      { name: 'Petty cash', routeId: routes.pettyCash.id },
    ],
    payees: Object.entries(PAYEES).map(([name, address]) => ({ name, address })),
    tokens: [
      { symbol: 'USDC', address: tokens.USDC, decimals: 6 },
      { symbol: 'DAI', address: tokens.DAI, decimals: 18 },
    ],
  });
  return requestApproval(routes.payments, edition);
}

/** @returns each sample's id. */
export async function sendSamples(team: Team, inboxes: Record<Role, Inbox>) {
  const { safe, keys, routes, tokens, wallets } = team;
  const send = (request: Approval, signers: readonly Role[]) =>
    inboxes.Clerk.send(signers.reduce((last, role) => signApproval(last, keys[role].secretKey), request));
  async function ask(
    [amount, symbol, payee]: [string, keyof typeof tokens, keyof typeof PAYEES],
    memo: string,
    signers: readonly Role[],
    route = routes.payments,
  ) {
    const payment = { to: PAYEES[payee], amount, token: tokens[symbol] };
    return send(await safe.requestPayments(route, [payment], { memo }), signers);
  }

  await inboxes.CFO.shareRoute(routes.payments, 'Payments');
  await inboxes.CFO.shareRoute(routes.pettyCash, 'Petty cash');
  const all = ['Clerk', 'Sales', 'CFO'] as const;
  const items = {
    book: await send(bookOf(team), all),
    paid: await ask(
      ['120', 'USDC', 'Sample Supplies'],
      'Invoice 1041: printer paper',
      ['Clerk', 'Ops'],
      routes.pettyCash,
    ),
    declined: await ask(['9800', 'USDC', 'Demo Design'], 'Invoice 77: new logo', ['Clerk']),
    toExecute: await ask(
      ['45', 'USDC', 'Example Hosting'],
      'Invoice 5531: domain name',
      ['Clerk', 'Ops'],
      routes.pettyCash,
    ),
    queued: await ask(['2400', 'USDC', 'Example Hosting'], 'Invoice 5520: servers', all),
    toQueue: await ask(['3150', 'DAI', 'Demo Design'], 'Invoice 74: brochure', all),
    forCfo: await ask(['12500', 'USDC', 'Acme Ltd'], 'Invoice 2207: laptops', ['Clerk', 'Ops']),
    forSalesOrOps: await ask(['1250.50', 'USDC', 'Acme Ltd'], 'Invoice 2213: trade fair stand', ['Clerk']),
    forClerk: await ask(['860', 'USDC', 'Sample Supplies'], 'Invoice 1058: office chairs', []),
  };
  const { hash } = await executeApproval(wallets.Clerk, items.paid.approval);
  await inboxes.Clerk.markExecuted(items.paid.id, hash);
  await queueApproval(wallets.Clerk, items.queued.approval);
  await inboxes.Sales.decline(items.declined.id, 'The quote was for 8,900. Please ask for a new invoice.');

  const ids = Object.entries(items).map(([name, item]) => [name, item.id]);
  return Object.fromEntries(ids) as Record<keyof typeof items, string>;
}
