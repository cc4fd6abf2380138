/**
 * The routes that a member has accepted from one inbox. The first is taken on trust, and every other is a
 * change to be shown. They are not filed by name or by contract, which a server could choose afresh.
 */
import { keysNotIn, type Route } from '../../approval/route.js';
import { byLabels, listKeys } from '../../approval/turn.js';
import { ensure } from '../../base/errors.js';
import { escapeText, toJson } from '../../base/text.js';
import type { Hex } from '../../curve/bytes.js';
import { isRecord, parseJson, readList, readRecord } from '../../files/json.js';
import { readRoute, writeRoute } from '../../files/records.js';
import { listPeople } from '../../review/book.js';
import type { Facts } from '../../review/facts.js';
import type { CertifiedKey } from '../../schemes/public-key.js';

const FORMAT = 'ordered-multisig/pins';

/** Where pins outlive a program. `localStorage` is one. */
export interface PinStore {
  getItem(name: string): string | null | undefined;
  setItem(name: string, text: string): void;
}

/** How a route differs from the pinned one that is most like it. */
export interface RouteChange {
  /** @internal */
  readonly route: Route;
  readonly previous: Route;
  readonly joining: readonly CertifiedKey[];
  readonly leaving: readonly CertifiedKey[];
  /** For people. Names in it are the route files' labels, and it says so. */
  readonly summary: string;
}

/** @internal For people, escaped: in the book's names if the reader has one, and otherwise in labels. */
export function explainChange(
  { previous, route, joining, leaving }: Omit<RouteChange, 'summary'>,
  facts?: Facts,
): string {
  const list = (keys: readonly CertifiedKey[]) =>
    facts?.book ? listPeople(keys, facts) : escapeText(listKeys(keys));
  const source = ({ keys }: Route) => (facts?.book ? '' : byLabels(keys));
  const shapeOf = (each: Route) =>
    each.steps
      .map(({ quorum, keys }) => (keys.length > 1 ? `${quorum} of ` : '') + list(keys))
      .join(', then ') + source(each);
  // A new key can bear an old name, so each is counted, and the ids are there to compare.
  const count = (keys: readonly CertifiedKey[], verb: string) =>
    keys.length === 0
      ? []
      : [`${keys.length === 1 ? `One key ${verb}s` : `${keys.length} keys ${verb}`}: ${list(keys)}.`];
  return [
    `You have not used this route before. It is ${shapeOf(route)}. The one that you know is ${shapeOf(previous)}.`,
    ...count(joining, 'join'),
    ...count(leaving, 'leave'),
  ].join(' ');
}

function compare(previous: Route, route: Route): RouteChange {
  const [joining, leaving] = [keysNotIn(route.keys, previous.keys), keysNotIn(previous.keys, route.keys)];
  const change = { route, previous, joining, leaving };
  return { ...change, summary: explainChange(change) };
}

export function inMemory(): PinStore {
  const texts = new Map<string, string>();
  return { getItem: (name) => texts.get(name), setItem: (name, text) => void texts.set(name, text) };
}

/** The list in a stored record. Damage is an error, and never a fresh start. */
export function readPinned(
  text: string | null | undefined,
  format: string,
  field: 'routes' | 'accounts',
): Record<string, unknown>[] {
  if (text === null || text === undefined) return [];
  const [json, what] = [parseJson(text), `The stored ${field}`];
  ensure(isRecord(json) && json.format === format, 'INVALID_FILE', `${what} are damaged.`);
  ensure(
    json.version === 1,
    'UNSUPPORTED_VERSION',
    `${what} are from a newer release. Upgrade ordered-multisig.`,
  );
  const list = readList(readRecord(json, what, ['format', 'version', field])[field], field);
  ensure(list.every(isRecord), 'INVALID_FILE', `${what} are damaged.`);
  return list;
}

export class Pins {
  readonly #store: PinStore;
  readonly #name: string;
  readonly #checked = new Map<unknown, Route>();

  constructor(address: URL, store = inMemory()) {
    this.#store = store;
    this.#name = `${FORMAT} ${address.href}`;
  }

  /** The member's own copy, whose names the server cannot change. */
  find(routeId: Hex): Route | undefined {
    const record = this.#records().find((each) => each.routeId === routeId);
    return record && this.#routeOf(record);
  }

  add(route: Route): void {
    const others = this.#records().filter(({ routeId }) => routeId !== route.id);
    this.#store.setItem(
      this.#name,
      toJson({ format: FORMAT, version: 1, routes: [...others, writeRoute(route)] }),
    );
    this.#checked.set(route.id, route);
  }

  addIfFirst(route: Route): void {
    if (this.#records().length === 0) this.add(route);
  }

  /** Nothing, if the route is pinned or would be the first. */
  changeIn(route: Route): RouteChange | undefined {
    if (this.find(route.id)) return undefined;
    const distance = ({ joining, leaving }: RouteChange) => joining.length + leaving.length;
    const changes = this.#records().map((record) => compare(this.#routeOf(record), route));
    return changes.reverse().sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Read each time, as another window or process may have added one. */
  #records(): Record<string, unknown>[] {
    return readPinned(this.#store.getItem(this.#name), FORMAT, 'routes');
  }

  #routeOf(record: Record<string, unknown>): Route {
    const route = this.#checked.get(record.routeId) ?? readRoute(record, {});
    this.#checked.set(route.id, route);
    return route;
  }
}
