/**
 * A real chain, Safe and inbox, with a sample team. Its shortcuts are all in this folder, which the package does not
 * ship, so nothing can turn one on in a real inbox.
 */
import { rmSync } from 'node:fs';
import { connectInbox, type Inbox } from '../../src/inbox/client/index.js';
import { linkOf } from '../../src/inbox/protocol.js';
import { openDatabase } from '../../src/inbox/server/database.js';
import { invite } from '../../src/inbox/server/members.js';
import { startServer } from '../../src/inbox/server/server.js';
import { setAccount } from '../../src/inbox/server/teams.js';
import type { TeamAccount } from '../../src/requests/team-account.js';
import { tempDir } from '../../test/support/processes.js';
import { CHAIN_ID, startChain } from './chain.js';
import { openFront } from './front.js';
import { keepKey, PASSWORD } from './keys.js';
import { PAYEES, sendSamples } from './samples.js';
import { byRole, ROLES, setUpTeam, TEAM, type Role } from './team.js';

export interface PlaygroundOptions {
  /** Any free one, unless it is given. */
  readonly port?: number;
  /** How many seconds the main route's payments wait, from 1: 120 unless it is given. */
  readonly delay?: number;
  /** Is given the inbox's log. */
  readonly log?: (line: string) => void;
}

export type Playground = Awaited<ReturnType<typeof startPlayground>>;
type Undo = () => unknown;

async function inviteAll(folder: string, account: TeamAccount): Promise<Record<Role, string>> {
  const db = await openDatabase({ folder });
  try {
    await setAccount(db, { team: TEAM, name: 'CFO' }, account);
    return await byRole((name) => invite(db, { team: TEAM, name }, { isAdmin: name === 'CFO' }));
  } finally {
    await db.destroy();
  }
}

async function build({ port = 0, delay = 120, log = () => {} }: PlaygroundOptions, undo: Undo[]) {
  const folder = tempDir();
  undo.push(() => rmSync(folder, { recursive: true, force: true }));
  const front = await openFront(port);
  undo.push(front.stop);
  const chain = await startChain({ folder, origin: front.origin });
  undo.push(chain.stop);

  const team = await setUpTeam(chain, delay);
  const { account, keys, routes } = team;
  const secrets = await inviteAll(folder, account);
  const server = await startServer({
    storage: { folder },
    port: 0,
    endpoints: [{ url: chain.url }],
    limits: { followMs: 1000, shutdownMs: 500 },
    log,
  });
  undo.push(server.stop);
  front.passTo({ inboxUrl: server.url, chainUrl: chain.url });

  // What these clients confirm and pin is what a browser is given.
  const pinned = new Map<string, string>();
  const pins = { getItem: pinned.get.bind(pinned), setItem: pinned.set.bind(pinned) };
  const links = await byRole((role) => linkOf(front.url, secrets[role], account));
  const inboxes = await byRole(async (role): Promise<Inbox> => {
    const inbox = await connectInbox(links[role], { pins });
    inbox.confirmAccount(account);
    await inbox.shareKey(keys[role].certifiedKey);
    return inbox;
  });
  const items = await sendSamples(team, inboxes);
  await chain.finalise();

  const kept = await byRole((role) => keepKey(folder, role, keys[role]));
  await front.addScript({
    team: TEAM,
    chainId: CHAIN_ID,
    password: PASSWORD,
    pinned: Object.fromEntries(pinned),
    members: ROLES.map((name) => ({
      name,
      link: links[name],
      wallet: team.wallets[name].address,
      ...kept[name].inBrowser,
    })),
    guestWallet: team.guestWallet,
  });

  return {
    url: front.url,
    links,
    chainUrl: chain.url,
    safe: account.address,
    tokens: team.tokens,
    payees: PAYEES,
    routes,
    /** The samples' ids. */
    items,
    keys,
    /** Each is connected to the chain. */
    wallets: team.wallets,
    /** Runs the text of a Transaction Builder file. */
    runAsOwners: team.runAsOwners,
    /** The paths of the key files. */
    keystores: await byRole((role) => kept[role].path),
    password: PASSWORD,
    folder,
  };
}

export async function startPlayground(options: PlaygroundOptions = {}) {
  const undo: Undo[] = [];
  async function stop(): Promise<void> {
    while (undo.length > 0) await undo.pop()?.();
  }
  try {
    return { ...(await build(options, undo)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
