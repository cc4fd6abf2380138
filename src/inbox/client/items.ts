/** From what a server says of an approval to what a member may rely on. */
import { checkApproval, type Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { readHash, type Hex } from '../../curve/bytes.js';
import { isRecord, readList } from '../../files/json.js';
import { readApproval, writeRoute } from '../../files/records.js';
import { approvalId, LIMITS, type AttemptNote, type ChainWord, type Note } from '../protocol.js';
import type { RouteChange } from './pins.js';

/** An approval in an inbox. */
export interface InboxItem {
  readonly id: string;
  /** Its certificates and its signature have been checked here, and its route and digest are those of the id. */
  readonly approval: Approval;
  /** Present if its route is not one that you have pinned. It cannot be signed until you pin it. */
  readonly routeChange: RouteChange | undefined;
  /** From here on it is only the server's word. Its text is escaped. */
  readonly requester: string;
  readonly createdAt: string;
  readonly declines: readonly Note[];
  readonly withdrawal: Note | undefined;
  /** What was said of the same request under other ids, if anything was. Show it wherever you show the item. */
  readonly otherAttempts?: readonly AttemptNote[];
  readonly transaction: Hex | undefined;
  /** What the server's endpoint shows to have ended it, or to stand in its way. */
  readonly chain?: ChainWord | undefined;
}

/** A server's text, made safe to show. */
export function textOf(value: unknown, limit: number = LIMITS.name): string {
  ensure(typeof value === 'string', 'INBOX_FAILED', "The inbox's answer lacks a text field.");
  return escapeText(value.slice(0, limit));
}

export function recordOf(value: unknown): Record<string, unknown> {
  ensure(isRecord(value), 'INBOX_FAILED', "The inbox's answer is not of the form that it should be.");
  return value;
}

function noteOf(value: unknown): Note {
  const { member, note, at } = recordOf(value);
  return { member: textOf(member), note: textOf(note, LIMITS.note), at: textOf(at) };
}

function chainWordOf(value: unknown): ChainWord {
  const { state, isFinal, reason, transaction } = recordOf(value);
  return {
    state: textOf(state) as ChainWord['state'],
    isFinal: isFinal === true,
    reason: textOf(reason, LIMITS.note),
    transaction: transaction ? readHash(transaction, 'A transaction') : null,
  };
}

function attemptNoteOf(value: unknown): AttemptNote {
  const { id, kind } = recordOf(value);
  return { id: textOf(id), kind: kind === 'declined' ? kind : 'withdrawn', ...noteOf(value) };
}

/** @param id The id that was asked for, and not the one in the answer. */
export function readItem(
  id: string,
  record: Record<string, unknown>,
  route: Route,
): Omit<InboxItem, 'routeChange'> {
  const { request, signed, signature, attempt, withdrawal, transaction } = record;
  const approval = readApproval({ request, signed, signature, route: writeRoute(route) }, { route });
  ensure(
    Number.isSafeInteger(attempt) &&
      Number(attempt) >= 0 &&
      id === approvalId(route.id, approval.digest, Number(attempt)),
    'ALTERED_FILE',
    `The inbox gave another request or another route than approval ${id} stands for.`,
  );
  ensure(
    checkApproval(route, approval) !== 'invalid',
    'INVALID_SIGNATURE',
    `The inbox names signers of approval ${id} whom its signature does not bear out.`,
  );
  return {
    id,
    approval,
    requester: textOf(record.requester),
    createdAt: textOf(record.createdAt),
    declines: readList(record.declines, 'declines').map(noteOf),
    withdrawal: withdrawal ? noteOf(withdrawal) : undefined,
    otherAttempts: readList(record.otherAttempts ?? [], 'otherAttempts').map(attemptNoteOf),
    transaction: transaction ? readHash(transaction, 'A transaction') : undefined,
    chain: record.chain ? chainWordOf(record.chain) : undefined,
  };
}
