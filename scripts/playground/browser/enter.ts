/** Runs before the page, and makes this browser look like one in which every role has joined. */
import { LINK_MARK } from '../../../src/inbox/protocol.js';
import { nameOf, writeRecord } from '../../../src/web/storage/records.js';
import type { Cast } from './cast.js';
import { standInForPasskeys } from './passkeys.js';
import { addStrip } from './strip.js';
import { announceWallet } from './wallet.js';

const RUN = 'playground/run';

const secretIn = (link: string) => link.split(LINK_MARK)[1];

function storedSecret(storage: Storage): string | undefined {
  try {
    return (JSON.parse(storage.getItem(nameOf('link')) ?? '{}') as { secret?: string }).secret;
  } catch {
    return undefined;
  }
}

function fillStorage({ team, members, pinned }: Cast): void {
  // An earlier playground may have had this port, with other keys.
  const run = members.map(({ key }) => key.passkey.credentialId).join();
  if ((localStorage.getItem(RUN) ?? run) !== run)
    for (const each of [localStorage, sessionStorage]) each.clear();

  const keys = members.map(
    ({ name, key }) =>
      [nameOf('browser-key', JSON.stringify([team, name])), writeRecord('browser-key', key)] as const,
  );
  for (const [name, text] of [...Object.entries({ [RUN]: run, ...pinned }), ...keys])
    if (localStorage.getItem(name) === null) localStorage.setItem(name, text);
}

export function enter(cast: Cast): void {
  standInForPasskeys(cast.members);
  const [useAccount, showMember] = [announceWallet(cast.chainId), addStrip(cast)];

  function become(secret: string | undefined): void {
    const member = cast.members.find(({ link }) => secretIn(link) === secret);
    useAccount(member?.wallet ?? cast.guestWallet);
    showMember(member);
  }
  fillStorage(cast);
  become(secretIn(location.hash) ?? storedSecret(sessionStorage) ?? storedSecret(localStorage));
  // The page may have taken the link from the address bar already, on `popstate`.
  addEventListener('hashchange', ({ newURL }) => {
    if (!secretIn(newURL)) return;
    fillStorage(cast);
    become(secretIn(newURL));
  });
}
