import { OrderedMultisigError } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import type { Connection } from '../node/connection.js';
import { Safe } from '../safe/safe.js';
import { routesOf } from './contract.js';
import { Executor } from './executor.js';

/** Whichever is at this address: an executor, or a Safe. */
export async function accountAt(
  connection: Connection,
  input: string,
  what: string,
): Promise<Executor | Safe> {
  const address = readAddressOn(await connection.chainId(), input, what);
  if (await routesOf(connection, address)) return Executor.open(connection, address);
  return Safe.open(connection, address).catch((error: unknown) => {
    throw error instanceof OrderedMultisigError && error.code === 'NOT_A_SAFE'
      ? new OrderedMultisigError(error.code, `${error.message} Nor is there an executor.`)
      : error;
  });
}
