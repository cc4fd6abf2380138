/** A total in a list of payments is not paid. It is checked, since a wrong one shows that a row is wrong. */
import { ensure } from '../base/errors.js';
import { sumOf } from './amounts.js';
import type { Row } from './csv.js';

const TOTAL = /^(grand |sub[ -]?)?(totals?|totale|totaal|sum|summe|gesamt)\b/i;

interface Entry {
  readonly row: number;
  readonly amount: string;
}

/** A row with a receiver, even a mistyped one, is a payment, whatever its notes say. */
export function isTotal(row: Row, receiver: string | undefined): boolean {
  return receiver
    ? TOTAL.test(receiver) && !/\.|0x/i.test(receiver)
    : row.cells.some((cell) => TOTAL.test(cell));
}

/** Each total is the sum of the whole list, or of the rows since the total before it, in all tokens or one. */
export function checkTotals(
  totals: readonly Entry[],
  payments: readonly (Entry & { token: string })[],
): void {
  const sum = (some: readonly Entry[]) => sumOf(some.map(({ amount }) => amount));
  for (const [i, total] of totals.entries()) {
    const section = payments.filter(({ row }) => row > (totals[i - 1]?.row ?? 0) && row < total.row);
    const sums = [payments, section].flatMap((some) => [
      sum(some),
      ...[...new Set(some.map(({ token }) => token))].map((token) =>
        sum(some.filter((each) => each.token === token)),
      ),
    ]);
    ensure(
      sums.includes(total.amount),
      'INVALID_FILE',
      `Row ${total.row}: The total is ${total.amount}, but the payments add up to ${sum(section.length > 0 ? section : payments)}. Mend the one that is wrong.`,
    );
  }
}
