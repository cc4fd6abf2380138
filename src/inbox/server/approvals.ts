/** Starting an approval, and moving it forward. Nothing is stored until it is verified. */
import { sizeOf } from '../../approval/signer-set.js';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { accountText } from '../../requests/team-account.js';
import { approvalId, type ApprovalRecord, type Me } from '../protocol.js';
import { raiseEdition } from './chain/alerts.js';
import { wordingOf } from './chain/names.js';
import { change, type Change } from './change.js';
import type { Claim, Verified } from './checks.js';
import { takeBackDecline } from './declines.js';
import { findRow, getRow, recordOf, type Row } from './lists.js';
import { dropStale, notifyReady, notifyTurn, type Told } from './notices.js';
import { charge } from './quota.js';
import type { Services } from './services.js';
import { routeFile } from './sharing.js';
import { close, isOpen, setTurns } from './turns.js';

export interface NewApproval extends Claim {
  readonly routeId: Hex;
  readonly request: unknown;
  readonly attempt: number;
}

function columnsOf({ set, signature, step }: Verified): Pick<Row, 'signers' | 'signature' | 'step'> {
  return { signers: `0x${set.toString(16)}`, signature, step };
}

/** What follows from a row's new state, in the same transaction. `before` is undefined for a new row. */
async function follow(
  services: Services,
  current: Change,
  before: Row | undefined,
  row: Told,
  verified: Verified,
) {
  await current.record({
    kind: before ? 'signed' : 'requested',
    approvalId: row.id,
    routeId: row.route_id,
    signers: verified.signers.map(({ id, label }) => `${label} (${id})`),
  });
  // An edition has done its work once it is signed: there is nothing to execute.
  if (row.edition && row.step === null) {
    await raiseEdition(services, current, row);
    return close(current, row);
  }
  if (!isOpen(row, current.at)) return;
  const turns = await setTurns(current, row, verified.eligible);
  // Those who may sign a step hear of it once, and not again as its quorum fills.
  if (row.step === before?.step) return;
  if (before) await dropStale(current, row);
  if (!services.notifies(row.team)) return;
  await (row.step === null ? notifyReady(current, row) : notifyTurn(current, row, turns));
}

/** Compares and swaps. `before` must have been read under the change's lock. */
async function advance(services: Services, current: Change, before: Told, verified: Verified): Promise<Row> {
  const stored = BigInt(before.signers);
  const common = stored & verified.set;
  if (common === verified.set) return before;
  ensure(
    common === stored,
    'CONFLICT',
    'Someone else signed first. Fetch the approval again, and add your signature to theirs.',
  );
  await takeBackDecline(current, before, verified);
  const columns = columnsOf(verified);
  await current.db
    .updateTable('approvals')
    .set(columns)
    .where('team', '=', before.team)
    .where('id', '=', before.id)
    .execute();
  const row = { ...before, ...columns };
  await follow(services, current, before, row, verified);
  return row;
}

/** What is stored was verified when it came, so posting it again needs no check. */
const holds = (row: Row, { signed, signature }: Claim) =>
  signature === row.signature && signed === sizeOf(BigInt(row.signers));

/** The row that already holds just what was sent, if one does. */
async function findSame(services: Services, me: Me, sent: NewApproval): Promise<Row | undefined> {
  const { digest } = Object(sent.request) as { digest?: unknown };
  if (typeof digest !== 'string' || !/^0x[\da-f]{64}$/.test(digest)) return undefined;
  const row = await findRow(services.db, me, approvalId(sent.routeId, digest as Hex, sent.attempt));
  return row && holds(row, sent) && row.request === JSON.stringify(sent.request) ? row : undefined;
}

export async function addApproval(services: Services, me: Me, sent: NewApproval): Promise<ApprovalRecord> {
  const same = await findSame(services, me, sent);
  if (same) return recordOf(services.db, me, same);
  const { routeId, attempt, ...claim } = sent;
  const file = await routeFile(services.db, me, routeId);
  const { verified, digest, request, headline, expiresAt, edition } = await services.verifier.run(
    me,
    'approval',
    {
      file,
      ...claim,
    },
  );
  const id = approvalId(routeId, digest, attempt);
  const wording = await wordingOf(services, me, { route_id: routeId, request });
  return change(services.db, me, async (current) => {
    const { db, seq, at } = current;
    const before = await findRow(db, me, id);
    if (before) {
      // Or else whoever posts a bare digest first would leave the others to sign blind.
      ensure(
        isBare(before.request) === isBare(request),
        'CONFLICT',
        'This digest is there already as another kind of request. Start it again, as the next attempt.',
      );
      return recordOf(db, me, await advance(services, current, { ...before, wording }, verified));
    }
    const row: Row = {
      ...{ team: me.team, id, seq, attempt, route_id: routeId, digest, headline, requester: me.name },
      ...{ created_at: at, expires_at: expiresAt, withdrawal: null, executed_in: null },
      ...{ request, request_size: request.length, ...columnsOf(verified) },
      ...{ edition: edition?.number ?? null, edition_account: edition ? accountText(edition.account) : null },
      is_open: 1,
    };
    await charge(services, current, request + headline);
    await db.insertInto('approvals').values(row).execute();
    await follow(services, current, undefined, { ...row, wording }, verified);
    return recordOf(db, me, row);
  });
}

const isBare = (request: string) => (JSON.parse(request) as { kind: string }).kind === 'digest';

export async function addSignatures(
  services: Services,
  me: Me,
  id: string,
  claim: Claim,
): Promise<ApprovalRecord> {
  const stored = await getRow(services.db, me, id);
  if (holds(stored, claim)) return recordOf(services.db, me, stored);
  const { route_id: routeId, digest } = stored;
  const file = await routeFile(services.db, me, routeId);
  const verified = await services.verifier.run(me, 'signature', { file, digest, ...claim });
  const wording = verified.step === stored.step ? undefined : await wordingOf(services, me, stored);
  return change(services.db, me, async (current) => {
    // It may have moved during the verification.
    const before = await getRow(current.db, me, id);
    return recordOf(current.db, me, await advance(services, current, { ...before, wording }, verified));
  });
}
