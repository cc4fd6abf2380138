/** A team's payments as CSV, oldest first: those of every final execution that the follower has found. */
import { setImmediate as giveWay } from 'node:timers/promises';
import { formatUnits } from 'ethers';
import type { Hex } from '../../../curve/bytes.js';
import { ZERO_ADDRESS } from '../../../curve/address.js';
import type { Me } from '../../protocol.js';
import { cellOf, headerOf, linesOf } from '../history.js';
import type { Database, Tables } from '../schema.js';
import type { Paid } from './executions.js';

const COLUMNS =
  'date,payee,payee_name,amount,token,token_address,memo,signers,transaction,account,note'.split(',');
const ROWS_AT_ONCE = 50;

/** The inbox knows who signed only what it carried to its end. */
async function signersOf(db: Database, { team, digest, route_id: routeId }: Tables['executions']) {
  const event = await db
    .selectFrom('approvals')
    .innerJoin('events', (join) =>
      join.onRef('events.team', '=', 'approvals.team').onRef('events.approval_id', '=', 'approvals.id'),
    )
    .select('events.signers')
    .where('approvals.team', '=', team)
    .where('digest', '=', digest)
    .where('approvals.route_id', '=', routeId)
    .where('step', 'is', null)
    .where('kind', 'in', ['requested', 'signed'])
    .orderBy('events.seq', 'desc')
    .limit(1)
    .executeTakeFirst();
  return event && (JSON.parse(event.signers) as string[]);
}

function linesFor(
  execution: Tables['executions'],
  signers: string[] | undefined,
  names: ReadonlyMap<Hex, string>,
) {
  const { memo, isWhole, payments } = JSON.parse(execution.paid) as Paid;
  const notes = [
    ...(signers ? [] : [`Not signed in the inbox, by route ${execution.route_id}.`]),
    ...(isWhole ? [] : ['Its calls could not be read, so it may have paid more.']),
  ];
  const cells = (...texts: (string | undefined)[]) =>
    linesOf([texts.map((text) => cellOf(text ?? ''))]).slice(0, -2);
  return (payments.length > 0 || isWhole ? payments : [undefined]).map((payment) => {
    const { to, token, amount, symbol, decimals } = payment ?? {};
    const isKnown = amount !== undefined && decimals !== undefined;
    const raw = amount !== undefined && !isKnown ? [`${amount} raw units: the token gives no decimals.`] : [];
    // The date and the amount are our own digits, and stay bare for a spreadsheet to read.
    return `${[
      new Date(execution.at).toISOString().slice(0, 19).replace('T', ' '),
      cells(to, to && names.get(to)),
      isKnown ? formatUnits(amount, decimals).replace(/\.0$/, '') : '',
      cells(
        ...[symbol, token === ZERO_ADDRESS ? '' : token, memo, signers?.join(', ')],
        ...[execution.executed_in, execution.account, [...notes, ...raw].join(' ')],
      ),
    ].join(',')}\r\n`;
  });
}

/** @param names Payees' names, from the team's book. */
export async function* ledgerCsv(
  db: Database,
  me: Me,
  names: ReadonlyMap<Hex, string>,
): AsyncGenerator<Uint8Array> {
  yield headerOf(COLUMNS);
  for (let [time, place] = [-1, -1]; ; await giveWay()) {
    const executions = await db
      .selectFrom('executions')
      .selectAll()
      .where('team', '=', me.team)
      .where('is_final', '=', 1)
      .where((eb) => eb.or([eb('at', '>', time), eb('at', '=', time).and('place', '>', place)]))
      .orderBy('at')
      .orderBy('place')
      .limit(ROWS_AT_ONCE)
      .execute();
    const last = executions.at(-1);
    if (!last) return;
    [time, place] = [last.at, last.place];
    const lines: string[] = [];
    for (const execution of executions)
      lines.push(...linesFor(execution, await signersOf(db, execution), names));
    yield Buffer.from(lines.join(''));
  }
}
