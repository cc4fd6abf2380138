/** The team's members: who they are, and what an admin does to them. */
import { encodeFile } from '../../files/formats.js';
import type { TeamAccount } from '../../requests/team-account.js';
import { reach, PATIENCE } from './chain.js';
import type { Host, Reader } from './inputs.js';
import { openInbox, openTeam } from './team.js';

type Named = Reader & { readonly name: string };

export const peopleJobs = {
  /** Whose a key is, is only the inbox's word. The newest comes first. */
  async session({ sources }: Reader, host: Host) {
    const inbox = await openInbox(sources, host);
    const [members, keys] = await Promise.all([inbox.members(), inbox.keys()]);
    return {
      me: { team: inbox.team, name: inbox.name },
      isAdmin: inbox.isAdmin,
      account: inbox.account,
      offeredAccount: inbox.offeredAccount,
      members,
      keys: keys.map(({ key, ...whose }) => ({
        ...whose,
        keyId: key.id,
        controller: key.controller,
        file: encodeFile(key),
      })),
    };
  },

  async confirmAccount({ sources, account }: Reader & { account: TeamAccount }, host: Host) {
    (await openInbox(sources, host)).confirmAccount(account);
  },

  async invite({ sources, name }: Named, host: Host) {
    return { name, ...(await (await openInbox(sources, host)).invite(name)) };
  },

  async revokeLink({ sources, name }: Named, host: Host) {
    await (await openInbox(sources, host)).revoke(name);
  },

  /** The book says which keys are a person's, where the inbox's word could leave one out. */
  async checkRemoval({ sources, name }: Named, host: Host) {
    const team = await openTeam(sources, host);
    const [{ book, account }, transport, shared] = [
      await team.known(),
      await team.transport(),
      await team.inbox.keys(),
    ];
    const keyIds = new Set([
      ...shared.flatMap(({ member, formerMember, key }) =>
        [member, formerMember].includes(name) ? key.id : [],
      ),
      ...(book?.people ?? []).flatMap((person) => (person.name === name ? person.keyId : [])),
    ]);
    const provider = transport && !team.isHearsay ? await reach(transport, [account?.chainId]) : undefined;
    const { items, ...removal } = await team.inbox.checkRemoval(name, {
      ...PATIENCE,
      provider,
      keyIds: [...keyIds],
    });
    return { ...removal, items: items.map(({ id }) => id) };
  },
};

export type Session = Awaited<ReturnType<typeof peopleJobs.session>>;
