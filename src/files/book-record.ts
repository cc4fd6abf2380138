/** What a client keeps of one account's book. Damage is an error, and never a fresh start: numbers could then go back. */
import type { Approval } from '../approval/approval.js';
import { about, ensure } from '../base/errors.js';
import { toJson } from '../base/text.js';
import { readHash, type Hex } from '../curve/bytes.js';
import { accountText, type TeamAccount } from '../requests/team-account.js';
import { isRecord, parseJson, readList, readRecord } from './json.js';
import { readApproval, writeApproval } from './records.js';

const FORMAT = 'ordered-multisig/book';
const WHAT = 'The stored book';

/** Where verified editions outlive a program. `localStorage` is one. */
export interface BookStore {
  getItem(name: string): string | null | undefined;
  setItem(name: string, text: string): void;
}

/** A route's highest editions. They stay when it is replaced, since it may be appointed again. */
interface Shelf {
  readonly routeId: Hex;
  readonly editions: readonly unknown[];
}

export class BookRecord {
  readonly #store: BookStore | undefined;
  readonly #account: string;
  readonly #text: string | undefined;
  /** The last route whose edition was taken comes first. */
  readonly #shelves: readonly Shelf[] = [];
  /** The route that was in force when the reader last asked their own endpoint. */
  readonly routeInForce: Hex | undefined;

  constructor(account: TeamAccount, store: BookStore | undefined) {
    this.#store = store;
    this.#account = accountText(account);
    this.#text = store?.getItem(`${FORMAT} ${this.#account}`) ?? undefined;
    if (this.#text === undefined) return;
    const text = this.#text;
    const json = about(WHAT, () => parseJson(text));
    ensure(isRecord(json) && json.format === FORMAT, 'INVALID_FILE', `${WHAT} is damaged.`);
    ensure(
      json.version === 1,
      'UNSUPPORTED_VERSION',
      `${WHAT} is from a newer release. Upgrade ordered-multisig.`,
    );
    const record = readRecord(json, WHAT, ['format', 'version', 'account', 'routeInForce', 'routes']);
    ensure(record.account === this.#account, 'INVALID_FILE', `${WHAT} is another account's.`);
    this.routeInForce =
      record.routeInForce === null ? undefined : readHash(record.routeInForce, 'routeInForce');
    this.#shelves = readList(record.routes, 'routes').map((each) => {
      const { routeId, editions } = readRecord(each, WHAT, ['routeId', 'editions']);
      return { routeId: readHash(routeId, 'A route id'), editions: readList(editions, 'editions') };
    });
  }

  get lastRoute(): Hex | undefined {
    return this.#shelves[0]?.routeId;
  }

  editionsBy(routeId: Hex): Approval[] {
    const { editions = [] } = this.#shelves.find((shelf) => shelf.routeId === routeId) ?? {};
    return about(WHAT, () =>
      editions.map((each) =>
        readApproval(readRecord(each, 'An edition', ['route', 'request', 'signed', 'signature']), {}),
      ),
    );
  }

  /** @param editions The highest of the route in force, if it has any. */
  save(routeInForce: Hex | undefined, editions: readonly Approval[]): void {
    const routeId = editions[0]?.route.id;
    const routes = [
      ...(routeId ? [{ routeId, editions: editions.map((edition) => writeApproval(edition)) }] : []),
      ...this.#shelves.filter((shelf) => shelf.routeId !== routeId),
    ];
    const account = this.#account;
    const text = toJson({ format: FORMAT, version: 1, account, routeInForce: routeInForce ?? null, routes });
    if (routes.length > 0 && text !== this.#text) this.#store?.setItem(`${FORMAT} ${account}`, text);
  }
}
