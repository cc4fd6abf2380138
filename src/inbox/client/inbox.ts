/** One member's client. It trusts the server for delivery only. */
import { ensureApproval, signApproval, type Approval } from '../../approval/approval.js';
import { ensureRoute, type Route } from '../../approval/route.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { readHash, type BytesLike, type Hex } from '../../curve/bytes.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { readList } from '../../files/json.js';
import { writeApproval } from '../../files/records.js';
import { accountText, type TeamAccount } from '../../requests/team-account.js';
import { CertifiedKey } from '../../schemes/public-key.js';
import type { SecretKey } from '../../schemes/secret-key.js';
import {
  APPROVAL_ID,
  approvalId,
  LIMITS,
  VIEWS,
  type AlertRecord,
  type Me,
  type MemberRecord,
  type RouteRecord,
  type View,
} from '../protocol.js';
import { AccountPin } from './account.js';
import { readAlert } from './alerts.js';
import { standingWithdrawal } from './attempts.js';
import { readItem, recordOf, textOf, type InboxItem } from './items.js';
import { labelsOf, type Labels } from './labels.js';
import { inviteMember, listMembers, readSharedKey, type Invitation, type SharedKey } from './members.js';
import { inMemory, Pins, type PinStore } from './pins.js';
import { relayOf, type Relay } from './relay.js';
import { checkRemoval, type Removal, type RemovalOptions } from './removal.js';
import { Transport } from './transport.js';

// A server could page for ever, or name a new route each time.
const MAX_PAGES = 100;
const KEPT_ROUTES = 64;
const KEPT_ITEMS = 2 * LIMITS.page;

export interface InboxOptions {
  /** Where to keep the routes and the account that you have pinned. Without it, they last as long as the `Inbox`. */
  readonly pins?: PinStore | undefined;
  /** How long to retry a request, in milliseconds: a minute unless given. */
  readonly timeout?: number | undefined;
}

export interface InboxPage {
  readonly items: readonly InboxItem[];
  /** What the server listed that failed a check here. */
  readonly rejected: readonly { readonly id: string; readonly reason: string }[];
  /** Pass it as `cursor` for older ones. */
  readonly next: string | undefined;
}

const isCode = (error: unknown, ...codes: string[]) =>
  error instanceof OrderedMultisigError && codes.includes(error.code);
const holds = ({ signers }: Approval, keyId: Hex) => signers.some(({ id }) => id === keyId);

function readId(id: unknown): string {
  ensure(
    typeof id === 'string' && APPROVAL_ID.test(id),
    'INVALID_ARGUMENT',
    "An approval's id is 32 hex digits.",
  );
  return id;
}

export class Inbox {
  readonly #transport: Transport;
  readonly #pins: Pins;
  readonly #account: AccountPin;
  readonly #routes = new Map<Hex, Route>();
  /** What has been checked, so that polling verifies only what has changed. */
  readonly #items = new Map<string, { text: string; route: Route; item: ReturnType<typeof readItem> }>();
  readonly team: string;
  /** The member that the link was made for. */
  readonly name: string;
  /** Whether that member may invite, revoke, and withdraw any item. */
  readonly isAdmin: boolean;
  /** Reads the team's chain through the inbox. Every answer is only the server's word. */
  readonly relay: Relay;

  private constructor(transport: Transport, store: PinStore, { team, name }: Me, isAdmin: boolean) {
    this.#transport = transport;
    this.#pins = new Pins(transport.base, store);
    this.#account = new AccountPin(transport.base, team, transport.account, store);
    this.team = team;
    this.name = name;
    this.isAdmin = isAdmin;
    this.relay = relayOf(transport);
  }

  /** @internal */
  static async open(link: string, { pins, timeout }: InboxOptions): Promise<Inbox> {
    const transport = new Transport(link, timeout);
    const { team, name, isAdmin } = await transport.json('me');
    return new Inbox(
      transport,
      pins ?? inMemory(),
      { team: textOf(team), name: textOf(name) },
      isAdmin === true,
    );
  }

  /** The team's Safe or executor, once you have confirmed it. It comes from a link, and never from the server. */
  get account(): TeamAccount | undefined {
    return this.#account.confirmed;
  }

  /** The account that the link names, until you confirm it. */
  get offeredAccount(): TeamAccount | undefined {
    return this.#account.unconfirmed;
  }

  /** Pins the link's account. Call it once a person has checked that account by another channel. */
  confirmAccount(account: TeamAccount): void {
    this.#account.confirm(account);
  }

  /** @internal For a program that was given the link by its user, and cannot ask. */
  confirmFirstAccount(): void {
    this.#account.confirmIfFirst();
  }

  /** Shares your public key. What waits for it then shows as waiting for you. */
  async shareKey(key: CertifiedKey): Promise<void> {
    ensure(CertifiedKey.is(key), 'INVALID_ARGUMENT', 'Expected a certified key: the public one.');
    const holder = textOf((await this.#transport.json('keys', { file: encodeFile(key) })).member);
    ensure(
      holder === this.name,
      'CONFLICT',
      `${holder} has shared this key already, and is told of its turns. If it is yours, have the operator revoke that link, and share it again.`,
    );
  }

  /** The team's keys, with their proofs checked. Whose they are is the server's word: compare ids before you build a route. */
  async keys(): Promise<SharedKey[]> {
    return (await this.#all('keys')).map(readSharedKey);
  }

  members(): Promise<MemberRecord[]> {
    return listMembers(this.#transport);
  }

  /** As an admin, makes a link for a name that nobody has used. It carries the account that you have confirmed. */
  invite(name: string): Promise<Invitation> {
    return inviteMember(this.#transport, this.#account, name);
  }

  /** As an admin, ends a member's link. Their key still signs: see `checkRemoval`. */
  async revoke(name: string): Promise<void> {
    await this.#transport.json('members/revoke', { name });
  }

  /** Every route and open item that holds a person's key, and whether the chain agrees that they are gone. */
  async checkRemoval(name: string, options: RemovalOptions = {}): Promise<Removal> {
    const [members, keys, routes] = [await this.members(), await this.keys(), await this.routes()];
    const open = await this.#readAll(await this.#all('approvals', { view: 'open' }));
    const load = (routeId: Hex) => this.#route(routeId);
    return checkRemoval({ account: this.account, members, keys, routes, open, load }, name, options);
  }

  /** Shares a route of your own making, and pins it. Its labels replace those that you gave it before. */
  async shareRoute(route: Route, name?: string): Promise<void> {
    ensureRoute(route);
    await this.#transport.json('routes?relabel=true', { file: encodeFile(route), name });
    this.pin(route);
  }

  async routes(): Promise<RouteRecord[]> {
    return (await this.#all('routes')).map(({ routeId, name, member }) => ({
      routeId: readHash(routeId, 'A route id'),
      name: name ? textOf(name) : null,
      member: textOf(member),
    }));
  }

  /** A shared route, with its certificates checked, and how it differs from those that you have pinned. */
  async route(routeId: BytesLike): Promise<{ route: Route } & Pick<InboxItem, 'routeChange'>> {
    const route = await this.#route(routeId);
    this.#pins.addIfFirst(route);
    return { route, routeChange: this.#pins.changeIn(route) };
  }

  /** Who has given a shared route's keys which names. */
  async labels(route: Route): Promise<Labels[]> {
    ensureRoute(route);
    return labelsOf(this.#transport, route);
  }

  /** Accepts a route. Call it once a person has seen the change, and has checked it by another channel. */
  pin(route: Route): void {
    ensureRoute(route);
    this.#pins.add(route);
  }

  /**
   * Sends an approval, with any signatures that it has. Sending it twice does no harm.
   *
   * @param options.again Start a new item, beside an earlier one of the same request that is dead or withdrawn.
   */
  async send(approval: Approval, { again = false }: { readonly again?: boolean } = {}): Promise<InboxItem> {
    ensureApproval(approval);
    const { route, digest } = approval;
    let next = 0;
    while (next < LIMITS.attempts && (await this.#exists(approvalId(route.id, digest, next)))) next++;
    const attempt = again ? next : Math.max(0, next - 1);

    await this.#transport.json('routes', { file: encodeFile(route) });
    this.#pins.addIfFirst(route);
    this.#keep(route);
    const { request, signed, signature } = writeApproval(approval);
    const record = await this.#transport.json('approvals', {
      routeId: route.id,
      request,
      signed,
      signature,
      attempt,
    });
    return this.#read(approvalId(route.id, digest, attempt), record);
  }

  /** A page of approvals, newest first: those waiting for you, unless you ask for `open` or `all`. */
  async list({
    view = 'waiting',
    cursor,
  }: { view?: View; cursor?: string | undefined } = {}): Promise<InboxPage> {
    ensure(VIEWS.includes(view), 'INVALID_ARGUMENT', `A view is one of: ${VIEWS.join(', ')}.`);
    const { records, next } = await this.#page('approvals', { view, ...(cursor && { cursor }) });
    return { ...(await this.#readAll(records)), next };
  }

  async #readAll(records: readonly Record<string, unknown>[]): Promise<Omit<InboxPage, 'next'>> {
    const [items, rejected]: [InboxItem[], InboxPage['rejected'][number][]] = [[], []];
    for (const record of records) {
      try {
        items.push(await this.#read(readId(record.id), record));
      } catch (error) {
        // One bad item must not hide the rest, and a failure to ask is no fault of the item.
        if (
          !(error instanceof OrderedMultisigError) ||
          isCode(error, 'UNAUTHORIZED', 'RATE_LIMITED', 'INBOX_FAILED')
        )
          throw error;
        rejected.push({ id: textOf(record.id), reason: error.message });
      }
    }
    return { items, rejected };
  }

  /** A route's latest editions of the book, for `openBook` to judge. */
  async editions(routeId: BytesLike): Promise<Approval[]> {
    const { account } = this;
    if (!account) return [];
    const query = { account: accountText(account), routeId: readHash(routeId, 'A route id') };
    const { records } = await this.#page('editions', query);
    const editions: Approval[] = [];
    for (const record of records.slice(0, LIMITS.editions))
      editions.push((await this.#read(readId(record.id), record)).approval);
    return editions;
  }

  /** One approval. If you have pinned no route yet, this pins its route. */
  async get(id: string): Promise<InboxItem> {
    const item = await this.#read(id, await this.#transport.json(`approvals/${readId(id)}`));
    this.#pins.addIfFirst(item.approval.route);
    return item;
  }

  /**
   * Signs the item that a person has reviewed. If someone else signed first, it checks the new state and
   * signs again, for the same digest only: the id sees to that.
   *
   * @param options.despiteWithdrawal The person has seen that another attempt at this request was withdrawn.
   *
   * @example
   * await inbox.sign(item, secretKey);
   */
  async sign(
    item: InboxItem,
    secretKey: SecretKey,
    { despiteWithdrawal = false }: { readonly despiteWithdrawal?: boolean } = {},
  ): Promise<InboxItem> {
    ensureApproval(item?.approval);
    const id = readId(item.id);
    this.#pins.addIfFirst(item.approval.route);
    const change = this.#pins.changeIn(item.approval.route);
    ensure(!change, 'ROUTE_CHANGED', `${change?.summary} Nothing was signed.`);

    for (let current = item; ;) {
      ensure(
        !current.withdrawal,
        'CANCELLED',
        `${current.withdrawal?.member} has withdrawn it, so nothing was signed.`,
      );
      const other = standingWithdrawal(current);
      ensure(
        !other || despiteWithdrawal,
        'CANCELLED',
        `${other?.member} has withdrawn another attempt at this request, so nothing was signed. Read what was said of it first.`,
      );
      const { signed, signature } = writeApproval(signApproval(current.approval, secretKey));
      const record = await this.#transport
        .json(`approvals/${id}/signatures`, { signed, signature })
        .catch((error: unknown) => {
          if (!isCode(error, 'CONFLICT')) throw error;
        });
      const latest = await (record ? this.#read(id, record) : this.get(id));
      if (holds(latest.approval, secretKey.keyId)) return latest;
      // Each round needs someone else's real signature, so a server cannot keep this going.
      ensure(
        latest.approval.digest === item.approval.digest &&
          latest.approval.route.id === item.approval.route.id &&
          latest.approval.signers.length > current.approval.signers.length,
        'INBOX_FAILED',
        'The inbox did not keep the signature, and shows no newer one.',
      );
      current = latest;
    }
  }

  /** Tells the team that you will not sign. It is advice: others may still reach the quorum. */
  decline(id: string, note = ''): Promise<InboxItem> {
    return this.#post(id, 'decline', { note });
  }

  /** Asks, as its requester or an admin, that nobody sign or execute it. It is advice: only cancelling on-chain is final. */
  withdraw(id: string, note = ''): Promise<InboxItem> {
    return this.#post(id, 'withdraw', { note });
  }

  /** Takes an approval off the open list, once you have executed it. An inbox that follows its chain waits for that. */
  async markExecuted(id: string, transaction: BytesLike): Promise<InboxItem> {
    return this.#post(id, 'executed', { transaction: readHash(transaction, 'A transaction') });
  }

  /** The team's history as CSV. It is the server's own record. */
  history(): Promise<string> {
    return this.#transport.text('history.csv');
  }

  /** The payments of the team's account as CSV, as the server has read them from the chain. */
  ledger(): Promise<string> {
    return this.#transport.text('ledger.csv');
  }

  /** A page of the team's alerts, newest first. They are the server's word. */
  async alerts({ cursor }: { cursor?: string | undefined } = {}): Promise<{
    items: AlertRecord[];
    next: string | undefined;
  }> {
    const { records, next } = await this.#page('alerts', cursor ? { cursor } : {});
    return { items: records.map(readAlert), next };
  }

  async #post(id: string, action: string, body: object): Promise<InboxItem> {
    return this.#read(id, await this.#transport.json(`approvals/${readId(id)}/${action}`, body));
  }

  async #exists(id: string): Promise<boolean> {
    try {
      return Boolean(await this.#transport.json(`approvals/${id}`));
    } catch (error) {
      if (isCode(error, 'NOT_FOUND')) return false;
      throw error;
    }
  }

  async #read(id: string, record: Record<string, unknown>): Promise<InboxItem> {
    const route = await this.#route(record.routeId as string);
    const [text, known] = [JSON.stringify(record), this.#items.get(id)];
    const item = known?.text === text && known.route === route ? known.item : readItem(id, record, route);
    if (this.#items.size >= KEPT_ITEMS) this.#items.clear();
    this.#items.set(id, { text, route, item });
    return { ...item, routeChange: this.#pins.changeIn(route) };
  }

  async #route(routeId: BytesLike): Promise<Route> {
    const id = readHash(routeId, 'A route id');
    const known = this.#pins.find(id) ?? this.#routes.get(id);
    if (known) return known;
    const route = decodeFile('route', (await this.#transport.json(`routes/${id}`)).file as string);
    ensure(route.id === id, 'WRONG_ROUTE', `The inbox gave another route in place of ${id}.`);
    this.#keep(route);
    return route;
  }

  #keep(route: Route): void {
    if (this.#routes.size >= KEPT_ROUTES) this.#routes.clear();
    this.#routes.set(route.id, route);
  }

  async #page(path: string, query: Record<string, string>) {
    const { items, next } = await this.#transport.json(`${path}?${new URLSearchParams(query).toString()}`);
    const records = readList(items, "The inbox's list").map(recordOf);
    ensure(records.length <= LIMITS.page, 'INBOX_FAILED', "The inbox's list is longer than a page.");
    return { records, next: typeof next === 'string' ? next : undefined };
  }

  async #all(path: string, query: Record<string, string> = {}): Promise<Record<string, unknown>[]> {
    const all: Record<string, unknown>[] = [];
    for (let pages = 0, cursor: string | undefined = ''; cursor !== undefined; pages++) {
      ensure(
        pages < MAX_PAGES,
        'LIMIT_EXCEEDED',
        `The inbox lists more than ${MAX_PAGES * LIMITS.page} ${path}.`,
      );
      const page = await this.#page(path, { ...query, limit: `${LIMITS.page}`, ...(cursor && { cursor }) });
      all.push(...page.records);
      cursor = page.next;
    }
    return all;
  }
}

/**
 * Opens an inbox with a member's link.
 *
 * @example
 * const inbox = await connectInbox(link, { pins: localStorage });
 * const { items } = await inbox.list();
 */
export async function connectInbox(link: string, options: InboxOptions = {}): Promise<Inbox> {
  return Inbox.open(link, options);
}
