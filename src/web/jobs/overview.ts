/** The team's account as its chain and its book have it: what it holds, and who can move how much. */
import { FunctionFragment } from 'ethers';
import { balanceOf, readTokens } from '../../chain/calls/tokens.js';
import { Connection } from '../../chain/node/connection.js';
import type { QueuedApproval } from '../../chain/safe/queue.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { namingsOf } from '../../requests/book.js';
import { conflictWarnings, doubtsOf } from '../../review/book.js';
import { isReadable } from '../../review/edition.js';
import type { Book, Facts } from '../../review/facts.js';
import { safeWarnings } from '../../review/powers.js';
import { readRequest } from '../../review/reading.js';
import { factsAtHand, tokensIn } from '../../review/sources.js';
import { markOf, nameOf, showAmount, showPeriod, showToken } from '../../review/words.js';
import { PATIENCE, reach, reasonOf } from './chain.js';
import { gistOf } from './gist.js';
import type { Host, Reader, Sources } from './inputs.js';
import { atHand, showOrder, teamFacts } from './names.js';
import { statusOf } from './routes.js';
import { openTeam, type Standing, type Survey } from './team.js';

const MAX_BALANCES = 12;
const MAX_TOKENS = 40;

function functionsOf(abi: readonly string[]) {
  const all = isReadable(abi) ? abi.map((line) => FunctionFragment.from(line)) : [];
  return all
    .filter(({ constant }) => !constant)
    .map((method) => ({
      signature: method.format(),
      isPayable: method.payable,
      inputs: method.inputs.map((input) => ({ name: input.name, type: input.format() })),
    }));
}

const describeBook = (book: Book) => ({
  number: book.number,
  isCurrent: !book.isFormer && book.editions.length === 1,
  entries: namingsOf(book),
  contracts: book.contracts.map(({ name, address, abi }) => ({ name, address, functions: functionsOf(abi) })),
  warnings: [...doubtsOf(book), ...conflictWarnings(book).map(({ text }) => text)],
});

function describeRoutes(
  { routes, main, recovery, rules, blockTime }: Standing,
  chainId: string,
  facts: Facts,
) {
  return routes.map((route) => ({
    id: route.id,
    name: facts.book?.routes.find(({ routeId }) => routeId === route.id)?.name.concat(markOf(facts.book)),
    order: showOrder(route, facts),
    role: route.id === main ? 'main' : route.id === recovery ? 'recovery' : 'limited',
    steps: route.steps.map(({ quorum, keys }) => ({ quorum, keyIds: keys.map(({ id }) => id) })),
    keyIds: route.keys.map(({ id }) => id),
    limits: (rules?.limits ?? [])
      .filter(({ routeId }) => routeId === route.id)
      .map(({ token, amount, spent, period, resetsAt }) => {
        const left = resetsAt <= blockTime ? amount : spent < amount ? amount - spent : 0n;
        const show = (units: bigint) => showAmount(units, token, chainId, facts);
        return { token, text: `up to ${show(amount)} in ${showPeriod(period)}`, left: show(left) };
      }),
  }));
}

/** Whoever queues chooses the bytes, so an entry that cannot be read is still shown. */
function describeQueued(
  { digest, routeId, readyAt, request }: QueuedApproval,
  sources: Sources,
  survey: Survey,
  { tokens }: Facts,
) {
  if (!request) return { digest, routeId, readyAt, gist: undefined };
  const own = new Map([...(tokens ?? [])].filter(([token]) => tokensIn(request).includes(token)));
  const facts = factsAtHand(request, atHand(sources, survey), { tokens: own });
  return { digest, routeId, readyAt, gist: gistOf(request, readRequest(request, facts), facts) };
}

async function describeAccount(
  sources: Sources,
  survey: Survey,
  connection: Connection,
  address: Hex,
  standing: Standing,
) {
  const [{ rules, queue }, chainId] = [standing, String(await connection.chainId())];
  const listed = (survey.book?.tokens ?? []).map((token) => token.address);
  const limited = (rules?.limits ?? []).map(({ token }) => token);
  const queued = queue.flatMap(({ request }) => (request ? tokensIn(request) : []));
  const unlisted = [...new Set([...limited, ...queued])].filter((token) => !listed.includes(token));
  // A book that is in doubt is not trusted with amounts, so the chain is asked about its tokens too.
  const asked = [...(survey.book && doubtsOf(survey.book).length > 0 ? listed : []), ...unlisted];
  const facts = {
    ...teamFacts(sources, survey),
    tokens: await readTokens(connection, asked.slice(0, MAX_TOKENS)),
  };
  const tokens = await Promise.all(
    [...new Set([...listed, ...limited, ZERO_ADDRESS])].map(async (token, i) => {
      const held =
        i < MAX_BALANCES || token === ZERO_ADDRESS ? await balanceOf(connection, token, address) : undefined;
      const balance = held === undefined ? undefined : showAmount(held, token, chainId, facts);
      return { address: token, symbol: showToken(token, chainId, facts), balance };
    }),
  );
  const named = (list: readonly Hex[]) => list.map((each) => ({ address: each, name: nameOf(each, facts) }));
  return {
    kind: rules ? 'safe' : standing.recovery ? 'executor' : 'nothing',
    tokens,
    routes: describeRoutes(standing, chainId, facts),
    queue: queue.map((entry) => describeQueued(entry, sources, survey, facts)),
    /** How far the chain's clock runs ahead of this device's, in seconds. */
    lead: Math.max(0, standing.blockTime - Date.now() / 1000),
    safe: rules && {
      ...{ isOn: rules.isEnabled, isPaused: rules.isPaused, isFirst: rules.moduleVersion === 1 },
      ...{ threshold: rules.threshold, isOpen: rules.isOpen, onlyPayees: rules.onlyPayees },
      wait: rules.delay > 0 ? showPeriod(BigInt(rules.delay)) : undefined,
      owners: named(rules.owners),
      guardians: named(rules.guardians),
      submitters: named(rules.submitters),
      payees: named(rules.payees),
      warnings: safeWarnings(address, rules, facts),
    },
  };
}

export async function overview({ sources }: Reader, host: Host) {
  const team = await openTeam(sources, host);
  const [survey, shared, transport] = await Promise.all([
    team.survey(),
    // What the chain says must not depend on this.
    team.inbox.routes().catch(() => []),
    team.transport(),
  ]);
  const { account, standing, book } = survey;
  const found: {
    chain?: Awaited<ReturnType<typeof describeAccount>>;
    isRegistered?: boolean;
    problem?: string;
  } = {};
  try {
    if (account && standing && transport) {
      const connection = new Connection(await reach(transport, [account.chainId]), PATIENCE);
      found.chain = await describeAccount(sources, survey, connection, account.address, standing);
      if (!standing.main && shared[0])
        found.isRegistered = (await statusOf(shared[0].routeId, connection)) === 'active';
    }
  } catch (error) {
    found.problem = reasonOf(error);
  }
  return {
    problem: survey.problem,
    ...found,
    account,
    hasChain: transport !== undefined,
    isHearsay: team.isHearsay && transport !== undefined,
    book: book && describeBook(book),
    /** The newest first. A name is its sharer's choice. */
    shared,
  };
}

export type Overview = Awaited<ReturnType<typeof overview>>;
export type Chain = NonNullable<Overview['chain']>;
