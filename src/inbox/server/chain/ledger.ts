/** A team's payments as CSV, oldest first: those of every final execution that the follower has found. */
import { setImmediate as giveWay } from 'node:timers/promises';
import { formatUnits } from 'ethers';
import { has } from '../../../approval/signer-set.js';
import type { Hex } from '../../../curve/bytes.js';
import { ZERO_ADDRESS } from '../../../curve/address.js';
import { namingsOf } from '../../../requests/book.js';
import type { Book } from '../../../review/facts.js';
import type { Me } from '../../protocol.js';
import { cellOf, headerOf, linesOf } from '../history.js';
import type { Tables } from '../schema.js';
import type { Services } from '../services.js';
import { attemptsAt, type Paid } from './executions.js';

const COLUMNS =
  'date,payee,payee_name,amount,token,token_address,memo,signers,transaction,account,note'.split(',');
const ROWS_AT_ONCE = 50;

type Execution = Tables['executions'];
/** Undefined if the team has no book. */
type Names = ReadonlyMap<Hex, string> | undefined;

/** A route's keys, if the team has shared it, and who labelled them. */
async function seatsOf({ db, verifier }: Services, me: Me, routeId: Hex) {
  const routes = db.selectFrom('routes').select(['member', 'file']).where('team', '=', me.team);
  const route = await routes.where('id', '=', routeId).executeTakeFirst();
  return route && { member: route.member, ...(await verifier.run(me, 'seats', { file: route.file })) };
}

type Seats = Awaited<ReturnType<typeof seatsOf>>;

/** The chain has verified the set in a transaction's input, so that comes first. On a plain route, every key signs. */
async function signersOf({ db }: Services, execution: Execution, seats: Seats, names: Names) {
  const { team, digest, route_id: routeId } = execution;
  const { maker, signers } = JSON.parse(execution.paid) as Paid;
  if (maker === 'owners') return { cell: "The Safe's owners", notes: [] };
  if (maker)
    return { cell: `The module ${names?.has(maker) ? `${names.get(maker)} (${maker})` : maker}`, notes: [] };
  const carried = (await attemptsAt(db, team, routeId, digest)).findLast(({ step }) => step === null);
  const notes = carried ? [] : [`Not signed in the inbox, by route ${routeId}.`];
  const set = signers ?? carried?.signers;
  const keys = seats?.keys.filter((_, index) => (set ? has(BigInt(set), index) : seats.isPlain));
  if (!seats || !keys?.length) return { cell: 'Not known', notes };
  return {
    cell: keys
      .map(({ id, label }) => `${names ? (names.get(id) ?? 'not in the book') : label} (${id})`)
      .join(', '),
    notes: names ? notes : [...notes, `The signers' names are ${seats.member}'s labels.`],
  };
}

function linesFor(execution: Execution, signers: { cell: string; notes: string[] }, names: Names) {
  const { memo, isWhole, payments } = JSON.parse(execution.paid) as Paid;
  const notes = [
    ...signers.notes,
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
      cells(to, to && names?.get(to)),
      isKnown ? formatUnits(amount, decimals).replace(/\.0$/, '') : '',
      cells(
        ...[symbol, token === ZERO_ADDRESS ? '' : token, memo, signers.cell],
        ...[execution.executed_in, execution.account, [...notes, ...raw].join(' ')],
      ),
    ].join(',')}\r\n`;
  });
}

export async function* ledgerCsv(
  services: Services,
  me: Me,
  book: Book | undefined,
): AsyncGenerator<Uint8Array> {
  const names = book && new Map(namingsOf(book).map(({ id, name }) => [id, name]));
  const routes = new Map<Hex, Seats>();
  yield headerOf(COLUMNS);
  for (let [time, place] = [-1, -1]; ; await giveWay()) {
    const executions = await services.db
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
    for (const execution of executions) {
      const { route_id: routeId } = execution;
      if (!routes.has(routeId)) routes.set(routeId, await seatsOf(services, me, routeId));
      lines.push(
        ...linesFor(execution, await signersOf(services, execution, routes.get(routeId), names), names),
      );
    }
    yield Buffer.from(lines.join(''));
  }
}
