/** Who chose the names in a route. No signature covers them, so one route can be shared under several sets. */
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { readList } from '../../files/json.js';
import { LIMITS } from '../protocol.js';
import { recordOf, textOf } from './items.js';
import type { Transport } from './transport.js';

export interface Labels {
  readonly member: string;
  /** The route, as that member named its keys. */
  readonly route: Route;
  /** Whether those are the names in the route that was asked about. */
  readonly isSame: boolean;
}

export async function labelsOf(transport: Transport, given: Route): Promise<Labels[]> {
  const records = readList((await transport.json(`routes/${given.id}/labels`)).items, "The inbox's list");
  ensure(records.length <= LIMITS.page, 'INBOX_FAILED', "The inbox's list is longer than a page.");
  const text = encodeFile(given);
  return records.map(recordOf).map(({ member, file }) => {
    const route = file === text ? given : decodeFile('route', file as string);
    ensure(route.id === given.id, 'WRONG_ROUTE', `The inbox gave another route in place of ${given.id}.`);
    const isSame = route.keys.every(({ name }, i) => name === given.keys[i]?.name);
    return { member: textOf(member), route, isSame };
  });
}
