/** A team's members and their keys, on the server's word, and what an admin may do to them. */
import { ensure } from '../../base/errors.js';
import { decodeFile } from '../../files/formats.js';
import { readList } from '../../files/json.js';
import { accountText } from '../../requests/team-account.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { LINK_STATES, linkOf, SECRET, type MemberRecord } from '../protocol.js';
import type { AccountPin } from './account.js';
import { recordOf, textOf } from './items.js';
import type { Transport } from './transport.js';

export interface SharedKey {
  readonly member: string;
  readonly key: CertifiedKey;
  /** Present if that member's link is revoked. The key still signs on every route that holds it. */
  readonly hasLeft?: true;
  /** Who had shared it before, until their link was revoked. */
  readonly formerMember?: string;
}

export interface Invitation {
  readonly link: string;
  /** When it ends unless it has been opened, in a team with an account. */
  readonly expiresAt: string | undefined;
}

export function readSharedKey({ member, file, hasLeft, formerMember }: Record<string, unknown>): SharedKey {
  return {
    member: textOf(member),
    key: decodeFile('key', file as string),
    ...(hasLeft === true && { hasLeft }),
    ...(formerMember !== undefined && { formerMember: textOf(formerMember) }),
  };
}

export async function listMembers(transport: Transport): Promise<MemberRecord[]> {
  const { items } = await transport.json('members');
  return readList(items, "The inbox's list").map((each) => {
    const { name, isAdmin, link, invitedBy } = recordOf(each);
    const state = LINK_STATES.find((known) => known === link);
    ensure(state, 'INBOX_FAILED', "The inbox does not say whether a member's link works.");
    return {
      name: textOf(name),
      isAdmin: isAdmin === true,
      link: state,
      invitedBy: invitedBy ? textOf(invitedBy) : null,
    };
  });
}

/** The server gives only the secret. The address and the account are the admin's own. */
export async function inviteMember(transport: Transport, pin: AccountPin, name: string): Promise<Invitation> {
  ensure(!pin.unconfirmed, 'ACCOUNT_CHANGED', "Confirm your link's account before you pass it on.");
  const account = pin.confirmed;
  const { secret, expiresAt } = await transport.json('members', {
    name,
    account: account ? accountText(account) : null,
  });
  ensure(typeof secret === 'string' && SECRET.test(secret), 'INBOX_FAILED', 'The inbox gave no secret.');
  return {
    link: linkOf(transport.base.href, secret, account),
    expiresAt: expiresAt ? textOf(expiresAt) : undefined,
  };
}
