/** What members say of an approval. None of it binds anyone, and saying the same twice changes nothing. */
import { ZeroHash } from 'ethers';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import type { ApprovalRecord, Me, Note } from '../protocol.js';
import { endpointFor } from './chain/endpoints.js';
import { requestAt } from './chain/items.js';
import { wordingOf } from './chain/names.js';
import { change, type Change } from './change.js';
import { getRow, recordOf, timeOf, type Row } from './lists.js';
import { isAdmin } from './members.js';
import { notifyNote } from './notices.js';
import { charge } from './quota.js';
import type { Services } from './services.js';
import { accountOf } from './teams.js';
import { close, isOpen } from './turns.js';

function advise(
  { db }: Services,
  me: Me,
  id: string,
  work: (current: Change, row: Row) => Promise<void>,
): Promise<ApprovalRecord> {
  return change(db, me, async (current) => {
    await work(current, await getRow(current.db, me, id));
    return recordOf(current.db, me, await getRow(current.db, me, id));
  });
}

export async function decline(services: Services, me: Me, id: string, note: string): Promise<ApprovalRecord> {
  const wording = await wordingOf(services, me, await getRow(services.db, me, id));
  return advise(services, me, id, async (current, row) => {
    const isEdit = (await recordOf(current.db, me, row)).declines.some(({ member }) => member === me.name);
    const latest = { note: JSON.stringify(note), at: current.at };
    const { numInsertedOrUpdatedRows } = await current.db
      .insertInto('declines')
      .values({ team: me.team, approval: row.seq, member: me.name, ...latest })
      .onConflict((conflict) =>
        conflict
          .columns(['team', 'approval', 'member'])
          .doUpdateSet(latest)
          .where('declines.note', '!=', latest.note),
      )
      .executeTakeFirstOrThrow();
    if (numInsertedOrUpdatedRows === 0n) return;
    await current.record({ kind: 'declined', approvalId: id, routeId: row.route_id, detail: note });
    if (isEdit) await charge(services, current, note);
    else if (services.notifies(me.team) && isOpen(row, current.at))
      await notifyNote(current, { ...row, wording }, 'declined', note);
  });
}

export async function withdraw(
  services: Services,
  me: Me,
  id: string,
  note: string,
): Promise<ApprovalRecord> {
  const wording = await wordingOf(services, me, await getRow(services.db, me, id));
  return advise(services, me, id, async (current, row) => {
    ensure(
      row.requester === me.name || (await isAdmin(current.db, me)),
      'NOT_ALLOWED',
      'Only its requester or an admin can withdraw an approval. You can decline it.',
    );
    if (row.withdrawal !== null) return;
    const withdrawal: Note = { member: me.name, note, at: timeOf(current.at) };
    await close(current, row, { withdrawal: JSON.stringify(withdrawal) });
    await current.record({ kind: 'withdrawn', approvalId: id, routeId: row.route_id, detail: note });
    if (services.notifies(me.team) && isOpen(row, current.at))
      await notifyNote(current, { ...row, wording }, 'withdrawn', note);
  });
}

/** Where the server can check, only the chain closes an item. Elsewhere the first real hash stands. */
export function markExecuted(
  services: Services,
  me: Me,
  id: string,
  transaction: Hex,
): Promise<ApprovalRecord> {
  return advise(services, me, id, async (current, row) => {
    // Or else any member could take an approval off its signers' lists.
    ensure(
      row.step === null,
      'INCOMPLETE_APPROVAL',
      'The approval is not finished here. Post its signatures first.',
    );
    const account = await accountOf(current.db, me.team);
    if (account && endpointFor(services.endpoints, account.chainId) && requestAt(account, row)) return;
    if (transaction === ZeroHash || (row.executed_in ?? ZeroHash) !== ZeroHash) return;
    await close(current, row, { executed_in: transaction });
    await current.record({ kind: 'executed', approvalId: id, routeId: row.route_id, detail: transaction });
  });
}
