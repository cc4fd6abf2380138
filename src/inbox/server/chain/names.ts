/** The book's names, for the ledger. */
import { ensure, OrderedMultisigError } from '../../../base/errors.js';
import { routeInForce } from '../../../chain/lifecycle/in-force.js';
import { Connection } from '../../../chain/node/connection.js';
import type { Hex } from '../../../curve/bytes.js';
import { editionOf, namingsOf } from '../../../requests/book.js';
import type { TypedData } from '../../../typed-data/typed-data.js';
import type { Me } from '../../protocol.js';
import { listEditions } from '../editions.js';
import type { Services } from '../services.js';
import { accountOf } from '../teams.js';
import { endpointFor } from './endpoints.js';

const RETRY_MS = 5_000;

/** Those of the latest edition by the route in force. Editions in conflict give none. */
export async function bookNames({ db, endpoints }: Services, me: Me): Promise<Map<Hex, string>> {
  const account = await accountOf(db, me.team);
  const endpoint = account && endpointFor(endpoints, account.chainId);
  ensure(
    account && endpoint,
    'NOT_FOUND',
    'A ledger is read from the chain. Have the operator give your team an account, and the inbox an endpoint for it.',
  );
  const finished = db
    .selectFrom('approvals')
    .select('id')
    .where('team', '=', me.team)
    .where('step', 'is', null);
  if (!(await finished.where('edition', 'is not', null).limit(1).executeTakeFirst())) return new Map();
  const routeId = await routeInForce(new Connection(endpoint, { timeout: RETRY_MS }), account).catch(
    (error: Error) => {
      throw new OrderedMultisigError(
        'INBOX_FAILED',
        `The route in force, whose book names the payees, could not be read. ${error.message}`,
      );
    },
  );
  const [latest, rival] = routeId ? (await listEditions(db, me, account, routeId)).items : [];
  const edition = latest && !rival && editionOf((latest.request as { typedData: TypedData }).typedData);
  return new Map((edition ? namingsOf(edition) : []).map(({ id, name }) => [id, name]));
}
