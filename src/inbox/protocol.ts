/**
 * What an inbox and its clients say to each other, as JSON under `api/`. Every request but `health` and
 * `openapi.json` carries `Authorization: Bearer <the link's secret>`. A client believes none of it, and
 * uses what no signature covers (names, times, notes) only as advice.
 */
import { word, type Hex } from '../curve/bytes.js';
import { keccak, tag } from '../curve/hash.js';
import { accountText, type TeamAccount } from '../requests/team-account.js';

export const LIMITS = {
  /** A request's body, in bytes. A route of 256 keys, or 250 calls, takes under half of it. */
  body: 1024 * 1024,
  /** In characters. */
  name: 100,
  note: 500,
  /** Items in one page of a list: the most, and the default. */
  page: 50,
  usualPage: 20,
  attempts: 100,
  /** Names in a team, past which only the operator invites. */
  members: 500,
  /** Editions of the book with one number, in one answer. */
  editions: 4,
} as const;

/** A link is the inbox's address, then this, then the secret. A browser sends no fragment to a server. */
export const LINK_MARK = '#invite=';
/** A team's account, if it has one, stands before that. Clients that know of no accounts pass over it. */
export const ACCOUNT_MARK = '#account=';

export const linkOf = (address: string, secret: string, account?: TeamAccount) =>
  address + (account ? ACCOUNT_MARK + accountText(account) : '') + LINK_MARK + secret;

/** In a team with an account, a link ends after this unless it has been opened. */
export const INVITATION_DAYS = 7;

/** 32 random bytes, in base64url. */
export const SECRET = /^[\w-]{43}$/;
export const APPROVAL_ID = /^[0-9a-f]{32}$/;

/**
 * An approval's id commits to its route and its request, so a server cannot put another under it.
 *
 * @param attempt 0, and one more each time that it is started again.
 */
export function approvalId(routeId: Hex, digest: Hex, attempt: number): string {
  return keccak(tag('inbox'), routeId, digest, word(attempt)).slice(2, 34);
}

/** The body of every refusal. */
export interface Refusal {
  readonly error: { readonly code: string; readonly message: string };
}

/** Pass `next` as `?cursor=` for the following page. Lists also take `?limit=`. */
export interface Page<T> {
  readonly items: readonly T[];
  readonly next: string | null;
}

/** `GET me` gives this, and to an admin also `isAdmin: true`. */
export interface Me {
  readonly team: string;
  readonly name: string;
}

export const LINK_STATES = ['active', 'unopened', 'expired', 'revoked'] as const;

/** `GET members` gives all of these, as `{ items }`. An admin's `POST members/revoke` takes `{ name }`. */
export interface MemberRecord {
  readonly name: string;
  readonly isAdmin: boolean;
  /** The operator's links for a team with no account are active from the start. */
  readonly link: (typeof LINK_STATES)[number];
  /** The admin who made the link, or null for the operator. */
  readonly invitedBy: string | null;
}

/** The answer to an admin's `POST members`, which takes `{ name, account? }`. That account must be the team's, and sets nothing. */
export interface InvitationRecord {
  readonly secret: string;
  readonly expiresAt: string | null;
}

/** `GET keys` lists these. `POST keys` takes `{ file }`, and a key belongs to whoever shared it first, until their link is revoked. */
export interface KeyRecord {
  readonly member: string;
  /** The text of a public key file. */
  readonly file: string;
  /** Present if the member's link is revoked. */
  readonly hasLeft?: true;
  /** Who had shared it before, if it has changed hands. */
  readonly formerMember?: string;
}

/**
 * `GET routes` lists these. `POST routes` takes `{ file, name? }`. A name moves to the route that was last
 * shared under it: in a team with an account, only by whoever chose it or by an admin. `GET routes/{routeId}` gives
 * `{ file }`, which is `member`'s. `GET routes/{routeId}/labels` gives `{ items }`: that `{ member, file }` first, and
 * then those of members who named its keys otherwise.
 */
export interface RouteRecord {
  readonly routeId: Hex;
  readonly name: string | null;
  /** Who chose its name, and the names of its keys. */
  readonly member: string;
}

/** A member's advice. Times are ISO 8601, in UTC. */
export interface Note {
  readonly member: string;
  readonly note: string;
  readonly at: string;
}

/** What was said of the same request under another id. */
export interface AttemptNote extends Note {
  readonly id: string;
  readonly kind: 'declined' | 'withdrawn';
}

/** `waiting` is for one of the member's keys to sign. `open` is not withdrawn, executed or expired. */
export const VIEWS = ['waiting', 'open', 'all'] as const;
export type View = (typeof VIEWS)[number];

/**
 * `GET approvals?view=` lists these, newest first. Each of the following answers with one.
 *
 *     GET  approvals/{id}
 *     POST approvals                   { routeId, request, signed, signature, attempt }
 *     POST approvals/{id}/signatures   { signed, signature }
 *     POST approvals/{id}/decline      { note }
 *     POST approvals/{id}/withdraw     { note }         by its requester or an admin
 *     POST approvals/{id}/executed     { transaction }
 *
 * `GET editions?account=&routeId=` lists the finished editions of the book with that route's highest number.
 *
 * The route must have been shared. Signatures move it forward if they verify and name every signer that it
 * has. If it has all of theirs already, nothing changes. Those of another branch are 409, `CONFLICT`, and
 * those that do not verify are 422. Posting an approval that is there already is the same as posting its
 * signatures.
 */
export interface ApprovalRecord {
  readonly id: string;
  readonly attempt: number;
  readonly routeId: Hex;
  /** These three are as in an approval file. */
  readonly request: unknown;
  readonly signed: number;
  readonly signature: Hex | null;
  readonly requester: string;
  readonly createdAt: string;
  /** Each member's latest. */
  readonly declines: readonly Note[];
  readonly withdrawal: Note | null;
  /** Present if there are any: withdrawals and then declines, oldest first, up to a page of them. */
  readonly otherAttempts?: readonly AttemptNote[];
  /** The hash of the transaction that executed it: a member's word, unless `chain` bears it out. */
  readonly transaction: Hex | null;
  /** Absent while the chain shows nothing against it, and where the server cannot check. */
  readonly chain?: ChainWord;
}

/** `POST relay` takes `{ method, params }` for one of these, and asks the chain of the team's account. */
export const RELAYED = [
  'eth_blockNumber',
  'eth_call',
  'eth_chainId',
  'eth_estimateGas',
  'eth_getBalance',
  'eth_getBlockByNumber',
  'eth_getCode',
  'eth_getLogs',
  'eth_getStorageAt',
  'eth_getTransactionByHash',
  'eth_getTransactionCount',
  'eth_getTransactionReceipt',
  'eth_simulateV1',
] as const;

export type Relayed =
  | { readonly result: unknown }
  | { readonly error: { readonly code: number; readonly message: string; readonly data?: string } };

/** What the server's endpoint shows of an approval. Only what is final closes it. */
export interface ChainWord {
  /** As in `ApprovalState`. What is `blocked` could work again. */
  readonly state: 'executed' | 'cancelled' | 'spent' | 'expired' | 'dead' | 'blocked';
  readonly isFinal: boolean;
  readonly reason: string;
  /** The transaction that spent its nonce. */
  readonly transaction: Hex | null;
}

/** `GET alerts` lists these, newest first. */
export interface AlertRecord {
  readonly type: `alert.${'queued' | 'executed' | 'rules' | 'edition'}`;
  readonly at: string;
  /** What happened, and then what to do. They name no command, so that a page can show them. */
  readonly lines: readonly string[];
  /** How to do it in a terminal: sentences that each end in a command. */
  readonly commands: readonly string[];
  /** Of the item that it is about, if the inbox has one. */
  readonly id: string | null;
  readonly transaction: Hex | null;
  readonly digest: Hex | null;
  /** To the webhook. It is `none` if the team had none. */
  readonly delivery: 'none' | 'pending' | 'delivered' | 'failed';
}
