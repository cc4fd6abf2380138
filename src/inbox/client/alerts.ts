/** What a server says of the chain. A client can check none of it. */
import { ensure } from '../../base/errors.js';
import { readHash } from '../../curve/bytes.js';
import { readList } from '../../files/json.js';
import type { AlertRecord } from '../protocol.js';
import { textOf } from './items.js';

const MAX_LINE = 2000;

export function readAlert({
  type,
  at,
  lines,
  transaction,
  digest,
  delivery,
}: Record<string, unknown>): AlertRecord {
  ensure(textOf(type).startsWith('alert.'), 'INBOX_FAILED', "An alert's type starts with alert.");
  return {
    type: textOf(type) as AlertRecord['type'],
    at: textOf(at),
    lines: readList(lines, "An alert's lines").map((line) => textOf(line, MAX_LINE)),
    transaction: transaction ? readHash(transaction, 'A transaction') : null,
    digest: digest ? readHash(digest, 'A digest') : null,
    delivery: textOf(delivery) as AlertRecord['delivery'],
  };
}
