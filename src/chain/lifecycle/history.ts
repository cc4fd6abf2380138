/** What spent a nonce. A contract's state says only that it is spent, so this takes its logs. */
import type { Log } from 'ethers';
import { toHex, word, type Hex } from '../../curve/bytes.js';
import { isTemporary, type Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';
import { OrderedApprovals__factory } from '../generated/factories/contracts/integrations/OrderedApprovals__factory.js';

const EVENTS = OrderedApprovals__factory.createInterface();
/** The whole chain first. Endpoints that refuse that each have a largest range of their own. */
const SPANS = [Infinity, 100_000, 10_000, 2_000, 500, 10];
const MAX_QUERIES = 100;

export interface Spending {
  readonly transaction: Hex;
  /** What was approved under the nonce. There is none if it was cancelled. */
  readonly digest: Hex | undefined;
}

/** Searches back from the newest block. It gives up if the endpoint allows too little at a time. */
export async function findSpending(
  connection: Connection,
  address: string,
  routeId: Hex,
  nonce: bigint,
): Promise<Spending | undefined> {
  const kinds = (['ApprovalUsed', 'ApprovalCancelled'] as const).map(
    (name) => EVENTS.getEvent(name).topicHash,
  );
  const topics = [kinds, routeId, toHex(word(nonce))];
  const spans = [...SPANS];
  let toBlock = await connection.read(({ blockTag }) => Promise.resolve(blockTag));
  for (let queries = 0; queries < MAX_QUERIES && toBlock >= 0 && spans[0]; queries++) {
    const fromBlock = Math.max(0, toBlock - spans[0] + 1);
    const query = () =>
      connection.attempt(() => connection.provider.getLogs({ address, topics, fromBlock, toBlock }));
    let logs: Log[];
    try {
      // Endpoints refuse a range with the same codes as a rate, so only a short range is worth repeating.
      logs = await connection.retry(
        query,
        (kind) => kind === 'behind' || (spans.length === 1 && isTemporary(kind)),
      );
    } catch (error) {
      if (kindOf(error) === undefined) throw error;
      spans.shift();
      continue;
    }
    const [log] = logs;
    if (log)
      return {
        transaction: log.transactionHash as Hex,
        digest: log.topics[0] === kinds[0] ? (log.data as Hex) : undefined,
      };
    toBlock = fromBlock - 1;
  }
  return undefined;
}
