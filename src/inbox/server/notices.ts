/** What the webhook is told. A notice is queued in the transaction that causes it, so neither exists alone. */
import { createHash } from 'node:crypto';
import { escapeText } from '../../base/text.js';
import type { Entries } from '../../requests/book.js';
import type { Change } from './change.js';
import type { NamedKey } from './checks.js';
import { timeOf, type Row } from './lists.js';

/** A key that may sign now, with the member who has shared it, if one has. */
export interface Turn extends NamedKey {
  readonly member: string | null;
}

/** An approval in the names of the team's book. It is empty if no edition is in force, or none could be read. */
export interface Wording {
  readonly people?: Entries['people'];
  readonly headline?: string;
}

/** An approval, as its notices tell of it. */
export type Told = Row & { readonly wording?: Wording | undefined };

/** How a notice or an alert points to its item. */
export const itemLine = ({ id, requester }: Row) => `Approval ${id}, from ${requester}`;

const NAMED_AT_MOST = 10;
const DISCORD_LENGTH = 2000;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/**
 * Members' text, for a chat. Slack reads `&`, `<` and `>` as markup. Receivers also find mentions, addresses and
 * Markdown links in plain text, so a zero-width space breaks each. A point between digits is left, for amounts.
 */
export function forChat(text: string): string {
  return escapeText(text)
    .replace(/[@#\]]|[:/](?=\S)|[.。．｡](?=[^\s\d]|\d+\.\d)/g, '$&\u200b')
    .replace(/[&<>]/g, (char) => ENTITIES[char] ?? char);
}

/** Discord shows `content`, reads no entities, and refuses a long text. An alert's end matters, so the middle goes. */
export function forDiscord(text: string) {
  const plain = Object.entries(ENTITIES).reduceRight(
    (all, [char, entity]) => all.replaceAll(entity, char),
    text,
  );
  const half = DISCORD_LENGTH / 2 - 1;
  const content = plain.length > DISCORD_LENGTH ? `${plain.slice(0, half)}…${plain.slice(-half)}` : plain;
  // The cut may have split a character.
  return { content: content.replace(/\p{Cs}/gu, ''), allowed_mentions: { parse: [] } };
}

export interface Notice {
  /** Such as `approval.ready`. An alert's starts with `alert.`. */
  readonly type: string;
  /** What tells it from the team's other notices of this type. */
  readonly occasion: unknown;
  /** Already safe for a chat. */
  readonly text: string;
  readonly data: object;
  /** The `seq` of the approval whose progress may make it stale. */
  readonly approval?: number;
}

/** @returns its id in the outbox. */
export async function enqueue(
  { db, at, me: { team } }: Change,
  { type, occasion, text, data, approval }: Notice,
): Promise<string> {
  const id = `msg_${createHash('sha256')
    .update(JSON.stringify([team, type, occasion]))
    .digest('hex')
    .slice(0, 32)}`;
  const body = JSON.stringify({ type, timestamp: timeOf(at), text, data: { team, ...data } });
  await db
    .insertInto('outbox')
    .values({ id, team, type, approval: approval ?? null, body, due_at: at, attempts: 0 })
    .execute();
  return id;
}

/** @param occasion What tells it from the approval's other notices of this type. */
async function queue(
  current: Change,
  row: Told,
  type: string,
  occasion: unknown,
  sentence: string,
  data: object,
) {
  const { team, id, route_id: routeId, digest, requester, headline } = row;
  await enqueue(current, {
    type: `approval.${type}`,
    occasion: [id, occasion],
    approval: row.seq,
    text: `${forChat(team)}: ${sentence}\n${forChat(row.wording?.headline ?? headline)}\n${forChat(itemLine(row))}`,
    data: { id, routeId, digest, requester, headline, ...data },
  });
}

/** With a book, no other name can pass for one of its own, and a key's label is never shown. */
function nameOf({ id, member, label }: Turn, wording: Wording | undefined): string {
  if (!wording?.people) return member ?? (wording ? `key ${id}` : label);
  const person = wording.people.find(({ keyId }) => keyId === id);
  return person?.name ?? `the new key ${id}${member === null ? '' : ` (shared by ${member})`}`;
}

export function notifyTurn(current: Change, row: Told, turns: readonly Turn[]): Promise<void> {
  const names = [...new Set(turns.map((turn) => nameOf(turn, row.wording)))];
  const more = names.length > NAMED_AT_MOST ? ` and ${names.length - NAMED_AT_MOST} more` : '';
  const sentence = `your turn, ${names.slice(0, NAMED_AT_MOST).map(forChat).join(', ')}${more}.`;
  return queue(current, row, 'turn', row.step, sentence, {
    step: row.step,
    members: [...new Set(turns.flatMap(({ member }) => member ?? []))],
    keys: turns.map(({ id }) => id),
  });
}

export function notifyReady(current: Change, row: Told): Promise<void> {
  return queue(current, row, 'ready', null, 'ready, with all its signatures.', {});
}

/** Tells of what a member has said against an approval. */
export function notifyNote(
  current: Change,
  row: Told,
  type: 'declined' | 'withdrawn',
  note: string,
): Promise<void> {
  const member = current.me.name;
  const sentence = `${type} by ${forChat(member)}${note ? `: ${forChat(note)}` : '.'}`;
  return queue(current, row, type, [current.seq, current.at], sentence, { member, note });
}

/** Takes back the queued notices that ask someone to sign or send an approval, once it has moved on. */
export async function dropStale({ db }: Change, { team, seq }: Pick<Row, 'team' | 'seq'>): Promise<void> {
  await db
    .deleteFrom('outbox')
    .where('team', '=', team)
    .where('approval', '=', seq)
    .where('type', 'in', ['approval.turn', 'approval.ready'])
    .execute();
}
