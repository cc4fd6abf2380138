/**
 * Sending for a wallet that insists on doing it: a browser's, or a node's own account. It could sign a
 * second request under another nonce, so it is asked again only if it surely did nothing.
 */
import { toQuantity, type TransactionReceipt } from 'ethers';
import { isTemporary, type Connection } from './connection.js';
import { kindOf } from './errors.js';
import { Flight, type Prepared } from './flight.js';

/** These two would go on to poll in the background, where a failure cannot be caught, or never ends. */
const takesOneRequest = ({ signer }: Connection) =>
  'sendUncheckedTransaction' in signer || signer.constructor.name === 'HardhatEthersSigner';

async function request(connection: Connection, prepared: Prepared, nonce?: number): Promise<string> {
  const { signer } = connection;
  const { call, from, gasLimit } = prepared;
  if (takesOneRequest(connection)) {
    const fields = { ...call, from, gas: toQuantity(gasLimit), ...(nonce && { nonce: toQuantity(nonce) }) };
    return (await connection.rpc('eth_sendTransaction', [fields])) as string;
  }
  return (await signer.sendTransaction({ ...call, gasLimit, nonce })).hash;
}

/** The reply was lost, and the hash with it. Goes through the wallet's next nonces for the same call. */
async function search(
  connection: Connection,
  flight: Flight,
  firstNonce: number,
): Promise<TransactionReceipt> {
  let nonce = firstNonce;
  return connection.poll(connection.retryTime, async () => {
    const outcome = await flight.look(nonce);
    if (outcome !== 'displaced') return outcome;
    nonce++;
    return undefined;
  });
}

/** @param isNodeBehind The wallet chooses the nonce, unless the node that it would ask has it wrong. */
export async function handOver(
  connection: Connection,
  prepared: Prepared,
  isNodeBehind: boolean,
): Promise<TransactionReceipt> {
  const flight = new Flight(connection, prepared);
  let hash: string;
  try {
    hash = await connection.retry(
      () => connection.prompt(() => request(connection, prepared, isNodeBehind ? prepared.nonce : undefined)),
      // Any other wallet makes several requests, and the one that was refused may not have been the send.
      (kind) => kind === 'busy' && takesOneRequest(connection),
    );
  } catch (error) {
    const kind = kindOf(error);
    const mayHaveSent =
      kind === 'lost' || kind === 'nonce' || (isTemporary(kind) && !takesOneRequest(connection));
    if (!mayHaveSent) throw error;
    return search(connection, flight, prepared.nonce).catch(() => {
      throw flight.unresolved(error);
    });
  }

  flight.announce(hash);
  let nonce: number | undefined;
  const outcome = await connection
    .poll(connection.miningTime, async () => {
      nonce ??= (await connection.ask(() => connection.provider.getTransaction(hash)))?.nonce;
      return flight.look(nonce);
    })
    .catch((error: unknown) => {
      throw flight.unresolved(error);
    });
  if (outcome === 'displaced') throw flight.replaced();
  return outcome;
}
