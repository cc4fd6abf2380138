/** A member's link: kept for the tab, and for the browser on request. */
import { ACCOUNT_MARK, LINK_MARK, SECRET } from '../../inbox/protocol.js';
import { failureOf, inboxAddress, nameOf, readRecord, writeRecord } from './records.js';

function recordOf(link: string): string {
  const [front = '', secret] = link.split(LINK_MARK);
  return writeRecord('link', { secret, account: front.split(ACCOUNT_MARK)[1] });
}

export const isLink = (hash: string) => hash.startsWith(LINK_MARK) || hash.startsWith(ACCOUNT_MARK);

/** One that cannot be read is as good as none: opening the link again mends it. */
function storedIn(storage: () => Storage): string | undefined {
  let link: string | undefined;
  failureOf(() => {
    const text = storage().getItem(nameOf('link'));
    if (!text) return;
    const { secret, account } = readRecord('link', text, 'secret');
    link =
      inboxAddress() +
      (typeof account === 'string' ? ACCOUNT_MARK + account : '') +
      LINK_MARK +
      String(secret);
  });
  return link;
}

/** The link that opened the page, which leaves the address bar at once, or else one that was kept. */
export function takeLink(): string | undefined {
  const { hash, pathname, search } = location;
  if (!isLink(hash)) return storedIn(() => sessionStorage) ?? storedIn(() => localStorage);
  history.replaceState(null, '', pathname + search);
  const link = inboxAddress() + hash;
  if (SECRET.test(hash.split(LINK_MARK)[1] ?? ''))
    failureOf(() => sessionStorage.setItem(nameOf('link'), recordOf(link)));
  return link;
}

export const isLinkRemembered = (link: string) => storedIn(() => localStorage) === link;

export function rememberLink(link: string): void {
  localStorage.setItem(nameOf('link'), recordOf(link));
}

export function forgetLink(link: string): void {
  if (isLinkRemembered(link)) localStorage.removeItem(nameOf('link'));
  failureOf(() => sessionStorage.removeItem(nameOf('link')));
}
