/**
 * Sending for a wallet that only signs. The hash is known first, and the same bytes can be sent any
 * number of times, since a nonce is mined once.
 */
import { AbstractSigner, keccak256, Transaction, type Signer, type TransactionReceipt } from 'ethers';
import { isTemporary, type Connection } from './connection.js';
import { kindOf } from './errors.js';
import { Flight, type Prepared } from './flight.js';

// A node may drop a transaction that it has accepted.
const REBROADCAST_MS = 30_000;

/** A wallet with a `sendTransaction` of its own may count nonces or use a relay, and is left to it. */
export function onlySigns(signer: Signer): boolean {
  // A wallet from another copy of ethers is no instance of this one's class.
  if (!(signer instanceof AbstractSigner)) return 'signingKey' in signer;
  return signer.sendTransaction === AbstractSigner.prototype.sendTransaction;
}

async function sign(connection: Connection, { call, gasLimit, nonce }: Prepared): Promise<string> {
  const { signer } = connection;
  const fields = await connection.ask(() => signer.populateTransaction({ ...call, gasLimit, nonce }));
  return connection.prompt(() => signer.signTransaction(Transaction.from({ ...fields, from: null })));
}

/** @returns no receipt if a stale nonce was the only fault, so that the call may be signed afresh. */
export async function signAndBroadcast(
  connection: Connection,
  prepared: Prepared,
): Promise<TransactionReceipt | undefined> {
  const signed = await sign(connection, prepared);
  const flight = new Flight(connection, prepared);
  flight.announce(keccak256(signed));

  const node = { mayHaveIt: false, acceptedAt: 0 };
  async function broadcast(): Promise<void> {
    try {
      await connection.attempt(
        () =>
          connection.rpc('eth_sendRawTransaction', [signed]) ??
          connection.provider.broadcastTransaction(signed),
      );
      Object.assign(node, { mayHaveIt: true, acceptedAt: Date.now() });
    } catch (error) {
      const kind = kindOf(error);
      node.mayHaveIt ||= kind === 'lost' || kind === 'nonce';
      // Once a copy may have arrived, the refusal of another says nothing about it.
      if (!node.mayHaveIt || isTemporary(kind)) throw error;
    }
  }

  const outcome = await connection
    .poll(connection.miningTime, async () => {
      if (Date.now() - node.acceptedAt > REBROADCAST_MS) {
        await connection.retry(broadcast, isTemporary).catch((error: unknown) => {
          if (!node.mayHaveIt) throw error;
        });
      }
      return flight.look(prepared.nonce);
    })
    .catch((error: unknown) => {
      throw node.mayHaveIt ? flight.unresolved(error) : error;
    });
  if (outcome !== 'displaced') return outcome;
  // If the node had taken it, whoever replaced it may have meant to stop it.
  if (node.acceptedAt > 0) throw flight.replaced();
  return undefined;
}
