/** Requests as rows of two lines. */
import type { Approval } from '../../approval/approval.js';
import { readTokens } from '../../chain/calls/tokens.js';
import { Connection } from '../../chain/node/connection.js';
import type { Hex } from '../../curve/bytes.js';
import type { InboxItem } from '../../inbox/client/items.js';
import type { View } from '../../inbox/protocol.js';
import { editionIn } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import type { Facts, Token } from '../../review/facts.js';
import { readRequest } from '../../review/reading.js';
import { factsAtHand, tokensIn } from '../../review/sources.js';
import { PATIENCE, reach } from './chain.js';
import { gistOf, otherAccountOf, stageOfItem, type Stage } from './gist.js';
import type { Host, Reader } from './inputs.js';
import { atHand, showGroup } from './names.js';
import { openTeam, type Survey, type Team } from './team.js';

const OPEN: readonly Stage[] = ['sign', 'queue', 'wait', 'execute'];
const OPEN_PAGES = 3;
const SHOWN_STEPS = 2;
const RETRY_MS = 30_000;

/** What each team's way to the chain has said. A token keeps its symbol and decimals, so it is asked until it answers. */
const asked = new WeakMap<
  Team,
  { tokens: Map<string | undefined, Map<Hex, Token>>; askAt: Map<string, number> }
>();

/** A slow chain must not hold a list up: what it says is there for the next look. */
function tokensFor(approval: Approval, team: Team): Map<Hex, Token> {
  const { tokens, askAt } = asked.get(team) ?? {
    tokens: new Map<string | undefined, Map<Hex, Token>>(),
    askAt: new Map<string, number>(),
  };
  asked.set(team, { tokens, askAt });
  const [chainId] = chainIdsOf(approval);
  const known = tokens.get(chainId) ?? new Map<Hex, Token>();
  tokens.set(chainId, known);
  const wanted = tokensIn(approval).filter((token) => !known.has(token));
  const key = [chainId, wanted].join();
  async function ask(): Promise<void> {
    const transport = await team.transport();
    if (!transport) return;
    const connection = new Connection(await reach(transport, [chainId]), PATIENCE);
    for (const [address, token] of await readTokens(connection, wanted)) known.set(address, token);
  }
  if (wanted.length > 0 && (askAt.get(key) ?? 0) <= Date.now()) {
    askAt.set(key, Date.now() + RETRY_MS);
    ask().catch(() => undefined);
  }
  // Only this request's, as one token's symbol draws a warning beside another's.
  return new Map([...known].filter(([address]) => tokensIn(approval).includes(address)));
}

/** As in "Clerk ✓ → Sales or Ops". */
function trailOf({ route, signers, step, eligible, needed }: Approval, facts: Facts): string {
  const parts = route.steps.slice(0, step).flatMap(({ keys }) => {
    const signed = keys.filter((key) => signers.includes(key));
    return signed.length > 0 ? `${showGroup(signed, signed.length, facts)} ✓` : [];
  });
  const shown = parts.length > SHOWN_STEPS + 1 ? ['…', ...parts.slice(-SHOWN_STEPS)] : parts;
  return [...shown, ...(step ? [showGroup(eligible, needed, facts)] : [])].join(' → ');
}

async function rowsOf(items: readonly InboxItem[], { sources }: Reader, team: Team) {
  const survey = await team.known();
  const cancels = await team.cancelledBy(...items.map(({ approval }) => approval));
  return items.map((item) => {
    const { id, approval, requester, createdAt, declines, otherAttempts = [], transaction, chain } = item;
    const hand = atHand(sources, survey, cancels);
    const facts = factsAtHand(approval, hand, { tokens: tokensFor(approval, team) });
    const { title, memo, isPayment, cautions, reading } = gistOf(
      approval,
      readRequest(approval, facts),
      facts,
    );
    const [trail, standing] = [trailOf(approval, facts), stageOfItem(item, survey)];
    const hash = chain?.transaction ?? transaction;
    return {
      title: otherAccountOf(approval, survey) ? `${title}, from another account` : title,
      ...{ id, memo, isPayment, requester, createdAt, trail, ...standing },
      digest: approval.digest,
      routeId: approval.route.id,
      isEdition: editionIn(approval) !== undefined,
      chainId: chainIdsOf(approval)[0],
      transaction: hash,
      eligible: approval.eligible.map((key) => key.id),
      decliners: declines.map(({ member }) => member),
      needsCare:
        OPEN.includes(standing.stage) && cautions.length + otherAttempts.length + declines.length > 0,
      /** What a search looks through. */
      text: [title, reading.headline, ...reading.items, memo, requester, trail, createdAt, hash, id].join(
        ' ',
      ),
    };
  });
}

/** The digests in the account's queue that are not of an open, finished request against which nothing was said. */
async function unexpectedIn(items: readonly InboxItem[], team: Team): Promise<string[]> {
  const clean = items.filter(
    ({ approval, declines, otherAttempts = [], withdrawal, transaction, chain }) =>
      !approval.next &&
      declines.length + otherAttempts.length === 0 &&
      !(withdrawal ?? transaction) &&
      (chain?.state ?? 'blocked') === 'blocked',
  );
  // A digest does not name its route, and any member can sign one on a route of their own.
  const among = ({ standing }: Survey) =>
    (standing?.queue ?? []).flatMap(({ digest, routeId }) =>
      clean.some(({ approval }) => approval.digest === digest && approval.route.id === routeId) ? [] : digest,
    );
  // The inbox may have seen one end since the chain was last asked.
  return among(await team.known()).length > 0 ? among(await team.survey()) : [];
}

export type Row = Awaited<ReturnType<typeof rowsOf>>[number];

export const rowJobs = {
  /** What is open, with what waits for this member however old it is. */
  async openRows(input: Reader, host: Host) {
    const team = await openTeam(input.sources, host);
    const pages = [await team.inbox.list({ view: 'open' })];
    for (let cursor; (cursor = pages.at(-1)?.next) && pages.length < OPEN_PAGES;)
      pages.push(await team.inbox.list({ view: 'open', cursor }));
    const hasMore = pages.at(-1)?.next !== undefined;
    if (hasMore) pages.push(await team.inbox.list({ view: 'waiting' }));
    const items = new Map(pages.flatMap((page) => page.items).map((item) => [item.id, item]));
    const rejected = new Map(pages.flatMap((page) => page.rejected).map((each) => [each.id, each]));
    const unexpected = await unexpectedIn([...items.values()], team);
    return {
      unexpected,
      rows: await rowsOf([...items.values()], input, team),
      rejected: [...rejected.values()],
      hasMore,
    };
  },

  async pageOfRows(input: Reader & { view: View; cursor: string | undefined }, host: Host) {
    const team = await openTeam(input.sources, host);
    const { items, rejected, next } = await team.inbox.list(input);
    return { rows: await rowsOf(items, input, team), rejected, next };
  },
};
