/** Reads of a team's own chain, for members who have no endpoint. */
import { ensure } from '../../../base/errors.js';
import { isRecord } from '../../../files/json.js';
import { LIMITS, RELAYED, type Me, type Relayed } from '../../protocol.js';
import type { Services } from '../services.js';
import { accountOf } from '../teams.js';
import { EndpointError, endpointFor } from './endpoints.js';

const MAX_ANSWER = 4 * LIMITS.body;

export async function relay(
  { db, endpoints }: Services,
  me: Me,
  { method: given, params = [] }: { method?: unknown; params?: unknown },
): Promise<Relayed> {
  const method = RELAYED.find((each) => each === given);
  ensure(method, 'NOT_ALLOWED', `The inbox relays only these reads: ${RELAYED.join(', ')}.`);
  ensure(Array.isArray(params), 'INVALID_ARGUMENT', 'The params must be a list.');
  const [first, second] = params as unknown[];
  ensure(
    method !== 'eth_getLogs' || (isRecord(first) && [first.address ?? []].flat().length === 1),
    'NOT_ALLOWED',
    'The inbox relays the logs of one address at a time.',
  );
  ensure(
    method !== 'eth_getBlockByNumber' || !second,
    'NOT_ALLOWED',
    'The inbox relays a block without its transactions.',
  );
  const account = await accountOf(db, me.team);
  ensure(account, 'NOT_FOUND', 'Your team has no account, so the inbox reads no chain for it.');
  const endpoint = endpointFor(endpoints, account.chainId);
  try {
    ensure(
      endpoint && (await endpoint.check()) === account.chainId,
      'NOT_FOUND',
      "The inbox has no connection to your account's network. Its operator can give it one.",
    );
    const result = (await endpoint.request({ method, params })) ?? null;
    ensure(JSON.stringify(result).length <= MAX_ANSWER, 'LIMIT_EXCEEDED', 'The answer is larger than 4 MiB.');
    return { result };
  } catch (error) {
    if (!(error instanceof EndpointError)) throw error;
    return { error: { code: error.code, message: error.message, ...(error.data && { data: error.data }) } };
  }
}
