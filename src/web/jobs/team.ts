/** A member's team, as a worker knows it: the inbox, and what the chain last said of the account. */
import type { BrowserProvider, Eip1193Provider } from 'ethers';
import type { Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { routesOf } from '../../chain/executor/contract.js';
import { openBook } from '../../chain/lifecycle/book.js';
import { Connection } from '../../chain/node/connection.js';
import { openRegistry } from '../../chain/registry/open.js';
import { readRules, type ModuleRules } from '../../chain/safe/module.js';
import { readQueue, type QueuedApproval } from '../../chain/safe/queue.js';
import type { Hex } from '../../curve/bytes.js';
import { findCancelled } from '../../inbox/client/cancelled.js';
import { connectInbox, type Inbox } from '../../inbox/client/inbox.js';
import { readAccount, type TeamAccount } from '../../requests/team-account.js';
import { isCancellation } from '../../review/cancelled.js';
import type { Book } from '../../review/facts.js';
import { standardParams } from '../../schemes/params.js';
import { PATIENCE, reach, reasonOf, transportOf } from './chain.js';
import type { Host, Sources } from './inputs.js';
import { thrifty } from './thrifty.js';

/** An account on its chain. With neither `rules` nor a `recovery` route, there is nothing at its address yet. */
export interface Standing {
  /** A Safe's. */
  readonly rules?: ModuleRules;
  /** An executor's. */
  readonly recovery?: Hex;
  readonly main?: Hex | undefined;
  /** Every route that has a power. */
  readonly routes: readonly Route[];
  readonly queue: readonly QueuedApproval[];
  readonly blockTime: number;
}

export interface Survey {
  readonly account?: TeamAccount | undefined;
  readonly book?: Book | undefined;
  /** Absent if no chain was asked, or it did not answer. */
  readonly standing?: Standing | undefined;
  readonly problem?: string | undefined;
}

export const noChain = ({ link }: Sources) =>
  `This page cannot read the network. Connect it to one under ${link ? 'Settings' : '"Names and amounts", below'}.`;
const KEEP_SEARCH_MS = 60_000;
const isMissing = (error: unknown) => error instanceof OrderedMultisigError && error.code === 'NOT_FOUND';

export class Team {
  readonly inbox: Inbox;
  /** Whether all that is known of the chain is the word of an inbox that did not serve this page. */
  readonly isHearsay: boolean;
  readonly #sources: Sources;
  readonly #host: Host;
  readonly #searches = new Map<string, { found: Approval[]; until: number }>();
  readonly #routes = new Map<Hex, Route>();
  readonly #relay: Eip1193Provider;
  #hasRelay = false;
  #opened: { key: string; book: Book | undefined } | undefined;
  #latest: Survey | undefined;
  #surveying: Promise<Survey> | undefined;

  constructor(inbox: Inbox, sources: Sources, host: Host) {
    this.inbox = inbox;
    this.isHearsay = sources.isOwnCopy === true && !sources.endpoint;
    this.#sources = sources;
    this.#host = host;
    this.#relay = thrifty(inbox.relay);
  }

  /** Whether the inbox reads the team's chain, and so closes by itself what has been executed or cancelled. */
  async hasRelay(): Promise<boolean> {
    if (!this.inbox.account) return false;
    this.#hasRelay ||= await this.inbox.relay.request({ method: 'eth_chainId' }).then(
      () => true,
      // A relay whose endpoint is down is still a relay.
      (error: unknown) => !isMissing(error),
    );
    return this.#hasRelay;
  }

  /** The member's own endpoint, or else the inbox's relay. */
  async transport(): Promise<Eip1193Provider | undefined> {
    const { endpoint } = this.#sources;
    if (endpoint) return transportOf(endpoint, this.#host);
    return (await this.hasRelay()) ? this.#relay : undefined;
  }

  /** For work that cannot do without the account and its chain, as they are now. */
  async connect() {
    const [{ account, standing, book, problem }, transport] = [await this.survey(), await this.transport()];
    ensure(!problem, 'RPC_FAILED', `${problem}`);
    ensure(transport, 'INVALID_ARGUMENT', noChain(this.#sources));
    ensure(account && standing, 'INVALID_ARGUMENT', "Give the address of your team's Safe under Settings.");
    const provider = await reach(transport, [account.chainId]);
    return { account, standing, book, provider, connection: new Connection(provider, PATIENCE) };
  }

  /** The last survey. Only the first is waited for, so that a slow chain holds no list up. */
  async known(): Promise<Survey> {
    return this.#latest ?? this.survey();
  }

  survey(): Promise<Survey> {
    return (this.#surveying ??= this.#look()
      .then((survey) => (this.#latest = survey))
      .finally(() => (this.#surveying = undefined)));
  }

  async #look(): Promise<Survey> {
    const [{ inbox }, { address }, store] = [this, this.#sources, this.#host.pins];
    let { account } = inbox;
    let standing: Standing | undefined;
    const storedBook = () => inbox.account && openBook(inbox.account, { store });
    try {
      const transport = await this.transport();
      if (!transport || !(account ?? address)) return { account, book: await storedBook() };
      const provider = await reach(transport, [account?.chainId]);
      account ??= readAccount((await provider.getNetwork()).chainId, address);
      standing = await this.#standingOf(account, provider);
      return { account, standing, book: inbox.account && (await this.#bookOf(account, standing, provider)) };
    } catch (error) {
      // A book that fails must not take the queue out of sight.
      return { account, standing, problem: reasonOf(error), book: await storedBook() };
    }
  }

  /** Verifying a book is slow, so it is done again only for another route or other editions. */
  async #bookOf(account: TeamAccount, { main }: Standing, own: BrowserProvider): Promise<Book | undefined> {
    const [{ inbox }, store] = [this, this.#host.pins];
    const editions = main ? await inbox.editions(main) : [];
    const key = [main, ...editions.map(({ digest, signers }) => [digest, signers.length])].join();
    const provider = this.isHearsay ? undefined : own;
    if (this.#opened?.key !== key)
      this.#opened = { key, book: await openBook(account, { ...PATIENCE, inbox, store, provider }) };
    return this.#opened.book;
  }

  async #standingOf({ address }: TeamAccount, provider: BrowserProvider): Promise<Standing> {
    const connection = new Connection(provider, PATIENCE);
    const [blockTime, code] = await Promise.all([connection.blockTime(), connection.codeAt(address)]);
    const load = async (ids: readonly Hex[]) => {
      const routes: Route[] = [];
      for (const id of new Set(ids)) routes.push(await this.#appointed(id, connection));
      return routes;
    };
    if (code === '0x') return { blockTime, routes: [], queue: [] };
    const executor = await routesOf(connection, address);
    if (executor) {
      const { routeId: main, recoveryRouteId: recovery } = executor;
      return { blockTime, main, recovery, routes: await load([main, recovery]), queue: [] };
    }
    const rules = await readRules(connection, address);
    const main = rules.isEnabled ? rules.routeId : undefined;
    const routes = await load(main ? [main, ...rules.limits.map(({ routeId }) => routeId)] : []);
    return { blockTime, rules, main, routes, queue: await readQueue(connection, address, rules) };
  }

  /** The account's own routes need nobody's yes, so they are pinned, unless the chain is only hearsay. */
  async #appointed(id: Hex, connection: Connection): Promise<Route> {
    const known = this.#routes.get(id);
    if (known) return known;
    const route = await this.inbox.route(id).then(
      (shared) => shared.route,
      async () => (await openRegistry(connection, undefined, standardParams)).loadRoute(id),
    );
    if (!this.isHearsay) this.inbox.pin(route);
    this.#routes.set(id, route);
    return route;
  }

  /** The inbox's approvals that any of these may cancel. Searching verifies many items, so it is not done for every look. */
  async cancelledBy(...requests: readonly Approval[]): Promise<readonly Approval[]> {
    const cancellations = requests.filter(isCancellation);
    const key = cancellations.map(({ digest }) => digest).join();
    const kept = this.#searches.get(key);
    if (kept && kept.until > Date.now()) return kept.found;
    const found = await findCancelled(this.inbox, ...cancellations);
    this.#searches.set(key, { found, until: Date.now() + KEEP_SEARCH_MS });
    return found;
  }

  /** Whether the chain shows that the team's own account has this route. */
  vouchesFor(routeId: Hex): boolean {
    return !this.isHearsay && this.#latest?.standing?.routes.some(({ id }) => id === routeId) === true;
  }
}

const inboxes = new Map<string, Promise<Inbox>>();
let current: { key: string; team: Team } | undefined;

/** A worker keeps each inbox, with all that it has checked. */
export function openInbox({ link }: Sources, host: Host): Promise<Inbox> {
  ensure(link, 'INVALID_ARGUMENT', 'This needs the link to your team.');
  const inbox = inboxes.get(link) ?? connectInbox(link, { pins: host.pins, timeout: host.timeout });
  inboxes.set(link, inbox);
  inbox.catch(() => inboxes.delete(link));
  return inbox;
}

/** It keeps what the chain said for as long as the account, and the way to the chain, stay the same. */
export async function openTeam(sources: Sources, host: Host): Promise<Team> {
  const inbox = await openInbox(sources, host);
  const key = JSON.stringify([sources.link, sources.endpoint, sources.address, inbox.account]);
  if (current?.key !== key) current = { key, team: new Team(inbox, sources, host) };
  return current.team;
}
