/** The team's book, from which alone alerts, notices and the ledger take names. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ensure, OrderedMultisigError } from '../../../base/errors.js';
import { routeInForce } from '../../../chain/lifecycle/in-force.js';
import { Connection } from '../../../chain/node/connection.js';
import { editionOf } from '../../../requests/book.js';
import type { TeamAccount } from '../../../requests/team-account.js';
import type { Book } from '../../../review/facts.js';
import type { TypedData } from '../../../typed-data/typed-data.js';
import type { Me } from '../../protocol.js';
import { listEditions } from '../editions.js';
import type { Row } from '../lists.js';
import type { Wording } from '../notices.js';
import type { Database } from '../schema.js';
import type { Services } from '../services.js';
import { routeFile } from '../sharing.js';
import { accountOf } from '../teams.js';
import { endpointFor } from './endpoints.js';

const LEDGER_MS = 5_000;
/** How long a member's write waits for the names in its notice. */
const NOTICE_MS = 2_000;

function hasEditions(db: Database, { team }: Me) {
  const finished = db.selectFrom('approvals').select('id').where('team', '=', team).where('step', 'is', null);
  return finished.where('edition_account', 'is not', null).limit(1).executeTakeFirst();
}

/** The latest edition by the route in force. Editions in conflict give none. */
export async function bookInForce(
  db: Database,
  me: Me,
  account: TeamAccount,
  connection: Connection,
): Promise<Book | undefined> {
  if (!(await hasEditions(db, me))) return undefined;
  const routeId = await routeInForce(connection, account).catch((error: Error) => {
    throw new OrderedMultisigError(
      'INBOX_FAILED',
      `The current route, whose book names the payees, could not be read. ${error.message}`,
    );
  });
  if (!routeId) return undefined;
  const [latest, rival] = (await listEditions(db, me, account, routeId)).items;
  const edition = latest && !rival && editionOf((latest.request as { typedData: TypedData }).typedData);
  return edition ? { ...edition, routeId, editions: [], isFormer: false, isHearsay: false } : undefined;
}

/** The book for a member's request. It throws if the team's chain is not followed, or does not answer. */
export async function teamBook({ db, endpoints }: Services, me: Me, timeout = LEDGER_MS) {
  const account = await accountOf(db, me.team);
  const endpoint = account && endpointFor(endpoints, account.chainId);
  ensure(
    account && endpoint,
    'NOT_FOUND',
    'A ledger is read from the chain. Have the operator give your team an account, and the inbox a connection to its network.',
  );
  return bookInForce(db, me, account, new Connection(endpoint, { timeout }));
}

/** Call it before the change, which must not wait for a chain. A notice can do without names. */
export async function wordingOf(
  services: Services,
  me: Me,
  { route_id: routeId, request }: Pick<Row, 'route_id' | 'request'>,
): Promise<Wording | undefined> {
  if (!services.notifies(me.team) || !(await hasEditions(services.db, me))) return undefined;
  try {
    const patience = sleep(NOTICE_MS, undefined, { ref: false });
    const book = await Promise.race([teamBook(services, me, NOTICE_MS), patience]);
    if (!book) return {};
    const input = {
      file: await routeFile(services.db, me, routeId),
      request: JSON.parse(request) as unknown,
    };
    return { people: book.people, headline: await services.verifier.run(me, 'headline', { ...input, book }) };
  } catch {
    return {};
  }
}
