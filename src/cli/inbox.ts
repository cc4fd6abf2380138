/** The inbox of `OMS_LINK`, and approvals that are given by their id in it. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Route } from '../approval/route.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { decodeText } from '../files/decode-text.js';
import { standingWithdrawal } from '../inbox/client/attempts.js';
import { connectInbox, type Inbox } from '../inbox/client/inbox.js';
import type { InboxItem } from '../inbox/client/items.js';
import { explainChange, type PinStore, type RouteChange } from '../inbox/client/pins.js';
import { APPROVAL_ID, type Note } from '../inbox/protocol.js';
import { readAccount, type TeamAccount } from '../requests/team-account.js';
import { whatAdviceCannotDo } from '../review/advice.js';
import type { Facts } from '../review/facts.js';
import { describePerson } from '../review/review.js';
import { columns, type Args, type Options } from './command.js';
import { aboutFile, readWith } from './input.js';
import { Output } from './output.js';
import { signer } from './show.js';

/** A file for each inbox, in the user's configuration folder. */
export function pinFiles(): PinStore {
  const folder = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'ordered-multisig');
  const pathOf = (name: string) =>
    join(folder, `pins-${createHash('sha256').update(name).digest('hex').slice(0, 16)}.json`);
  return {
    getItem: (name) => (existsSync(pathOf(name)) ? readWith(pathOf(name), decodeText) : undefined),
    setItem(name, text) {
      try {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
      } catch (error) {
        throw aboutFile(folder, error);
      }
      new Output(pathOf(name), { replace: true }).write(text);
    },
  };
}

export function connectLink(timeout = 30_000): Promise<Inbox> {
  const link = process.env.OMS_LINK;
  ensure(
    link,
    'INVALID_ARGUMENT',
    'Set OMS_LINK to your link for the inbox. It is a secret, so it is never an argument.',
  );
  return connectInbox(link, { pins: pinFiles(), timeout });
}

export const showAccount = ({ address, chainId }: TeamAccount) => `${address} on chain ${chainId}`;

export function accountIn(args: Args): TeamAccount | undefined {
  if (!args.flag('account') && !args.flag('chain-id')) return undefined;
  return readAccount(args.get('chain-id'), args.get('account'));
}

/** Putting a link in `OMS_LINK` confirms the first account. `--yes` does not accept another: only naming it does. */
export function ensureConfirmed(inbox: Inbox): Inbox {
  inbox.confirmFirstAccount();
  const { account, offeredAccount } = inbox;
  if (!offeredAccount) return inbox;
  const known = account ? `You had confirmed ${showAccount(account)}.` : 'You have not confirmed it.';
  throw new OrderedMultisigError(
    'ACCOUNT_CHANGED',
    `Your link names the account ${showAccount(offeredAccount)}. ${known} Get the account from your team by another channel, and give it to oms join as --account and --chain-id.`,
  );
}

export const openInbox = async () => ensureConfirmed(await connectLink());

/** The approval that the operand names, if it is an id and no file. */
export async function fetchOperand(args: Args): Promise<{ inbox: Inbox; item: InboxItem } | undefined> {
  if (!APPROVAL_ID.test(args.file) || existsSync(args.file)) return undefined;
  const inbox = await openInbox();
  return { inbox, item: await inbox.get(args.file) };
}

export function changeLines(change: RouteChange | undefined, facts: Facts | undefined): string[] {
  if (!change) return [];
  const rows = (label: string, keys: RouteChange['joining']) =>
    keys.map((key) => [label, signer(describePerson(key, facts))] as const);
  return [
    `Warning: ${explainChange(change, facts)}`,
    ...columns([...rows('Joins', change.joining), ...rows('Leaves', change.leaving)]),
  ];
}

export function adviceLines({ declines, withdrawal, otherAttempts = [], approval }: InboxItem): string[] {
  const line = (what: string, { member, note }: Note) =>
    `Warning: ${JSON.stringify(member)} has ${what}${note ? `: ${JSON.stringify(note)}` : '.'}`;
  const lines = [
    ...otherAttempts.map((said) => line(`${said.kind} another attempt at this request (${said.id})`, said)),
    ...declines.map((said) => line('declined it', said)),
    ...(withdrawal ? [line('withdrawn it', withdrawal)] : []),
  ];
  return lines.length > 0 ? [...lines, whatAdviceCannotDo(approval)] : [];
}

export const DESPITE: Options = {
  'despite-withdrawal': { help: 'Go on, although another attempt at this request was withdrawn' },
};

/** `--yes` does not pass over a withdrawal. */
export function ensureNoOtherWithdrawal(args: Args, item: InboxItem | undefined): void {
  const other = item && standingWithdrawal(item);
  ensure(
    !other || args.flag('despite-withdrawal'),
    'CANCELLED',
    `${other?.member} has withdrawn another attempt at this request. Ask them why, and to go on all the same add --despite-withdrawal.`,
  );
}

/** An inbox of an earlier release lacks some lists. */
export function noneIfUnknown(error: unknown): never[] {
  if (error instanceof OrderedMultisigError && error.code === 'NOT_FOUND') return [];
  throw error;
}

/** Who chose the names in a route, and who has given others. */
export async function labelLines(inbox: Inbox, route: Route): Promise<string[]> {
  const labels = await inbox.labels(route).catch(noneIfUnknown);
  return labels.map(({ member, route: theirs, isSame }) => {
    if (isSame) return `The names of this route's keys were chosen by ${JSON.stringify(member)}.`;
    const changes = theirs.keys.flatMap(({ name = '' }, i) => {
      const shown = route.keys[i]?.name ?? '';
      return name === shown ? [] : [`${JSON.stringify(name)} for ${JSON.stringify(shown)}`];
    });
    return `Warning: ${JSON.stringify(member)} gives this route's keys other names: ${changes.join(', ')}.`;
  });
}

/** What the inbox adds to an approval's review. */
export function itemLines(item: InboxItem | undefined, facts: Facts | undefined): string[] {
  return item ? [...changeLines(item.routeChange, facts), ...adviceLines(item)] : [];
}

export function itemJson(
  { id, requester, createdAt, declines, withdrawal, otherAttempts, transaction, routeChange }: InboxItem,
  facts?: Facts,
): object {
  return {
    id,
    requester,
    createdAt,
    declines,
    withdrawal,
    otherAttempts,
    transaction,
    routeChange: routeChange && explainChange(routeChange, facts),
  };
}
