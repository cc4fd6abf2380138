/** What a server says of the chain. A client can check none of it. */
import { ensure } from '../../base/errors.js';
import { readHash } from '../../curve/bytes.js';
import { readList } from '../../files/json.js';
import { APPROVAL_ID, type AlertRecord } from '../protocol.js';
import { textOf } from './items.js';

const MAX_LINE = 2000;

const linesOf = (value: unknown) => readList(value, "An alert's lines").map((line) => textOf(line, MAX_LINE));

export function readAlert({
  type,
  at,
  lines,
  commands,
  id,
  transaction,
  digest,
  delivery,
}: Record<string, unknown>): AlertRecord {
  ensure(textOf(type).startsWith('alert.'), 'INBOX_FAILED', "An alert's type starts with alert.");
  ensure(
    id === null || (typeof id === 'string' && APPROVAL_ID.test(id)),
    'INBOX_FAILED',
    "An alert's id is not that of an approval.",
  );
  return {
    type: textOf(type) as AlertRecord['type'],
    at: textOf(at),
    lines: linesOf(lines),
    commands: linesOf(commands),
    id,
    transaction: transaction ? readHash(transaction, 'A transaction') : null,
    digest: digest ? readHash(digest, 'A digest') : null,
    delivery: textOf(delivery) as AlertRecord['delivery'],
  };
}
