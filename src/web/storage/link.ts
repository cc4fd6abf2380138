/** A member's link. The tab keeps it, and so does the browser unless the device is shared. */
import { ACCOUNT_MARK, LINK_MARK, SECRET } from '../../inbox/protocol.js';
import { failureOf, nameOf, pageAddress, readRecord, writeRecord } from './records.js';

export const isLink = (hash: string) => hash.startsWith(LINK_MARK) || hash.startsWith(ACCOUNT_MARK);

/** The inbox that a link is for. It is another than the page's own if the page is the member's own copy. */
export function inboxOf(link: string): string {
  const [address = ''] = link.split('#');
  return new URL('.', /(\.html|\/)$/.test(address) ? address : `${address}/`).href;
}

function recordOf(link: string): string {
  const [[front = '', secret], inbox] = [link.split(LINK_MARK), inboxOf(link)];
  return writeRecord('link', {
    secret,
    account: front.split(ACCOUNT_MARK)[1],
    ...(inbox !== pageAddress() && { inbox }),
  });
}

/** One that cannot be read is as good as none: opening the link again mends it. */
function storedIn(storage: () => Storage): string | undefined {
  let link: string | undefined;
  failureOf(() => {
    const text = storage().getItem(nameOf('link'));
    if (!text) return;
    const { secret, account, inbox } = readRecord('link', text, 'secret');
    link =
      (typeof inbox === 'string' ? new URL(inbox).href : pageAddress()) +
      (typeof account === 'string' ? ACCOUNT_MARK + account : '') +
      LINK_MARK +
      String(secret);
  });
  return link;
}

/** Gives a link back in its usual spelling, and keeps it for this tab. What is no link gives nothing. */
export function holdLink(text: string): string | undefined {
  const start = text.indexOf('#');
  if (!/^https?:/i.test(text) || !URL.canParse(text) || !isLink(text.slice(start))) return undefined;
  const link = inboxOf(text) + text.slice(start);
  if (SECRET.test(link.split(LINK_MARK)[1] ?? ''))
    failureOf(() => sessionStorage.setItem(nameOf('link'), recordOf(link)));
  return link;
}

/** The link that opened the page, which leaves the address bar at once, or else one that was kept. */
export function takeLink(): string | undefined {
  const { hash, pathname, search } = location;
  if (!isLink(hash)) return storedIn(() => sessionStorage) ?? rememberedLink();
  history.replaceState(null, '', pathname + search);
  return holdLink(pageAddress() + hash);
}

const rememberedLink = () => storedIn(() => localStorage);

/** Whether the browser remembers a link with another secret, which may be another person's. */
export function remembersAnother(link: string): boolean {
  const [held, given] = [rememberedLink(), link].map((each) => each?.split(LINK_MARK)[1]);
  return held !== undefined && held !== given;
}

export function rememberLink(link: string): void {
  localStorage.setItem(nameOf('link'), recordOf(link));
}

export function forgetLink(link: string, { inTab }: { inTab: boolean }): void {
  if (rememberedLink() === link) localStorage.removeItem(nameOf('link'));
  if (inTab) failureOf(() => sessionStorage.removeItem(nameOf('link')));
}
