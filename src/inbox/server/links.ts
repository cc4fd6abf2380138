/** Where members reach the inbox, and which screen of its page a notice opens. */
import { ensure } from '../../base/errors.js';

/** It ends in a slash, as the page and `api/` are found relative to it. */
export function readPublicUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  ensure(
    url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname,
    'INVALID_ARGUMENT',
    '--url is where members reach the inbox, such as https://inbox.example.org/, with no user, query or fragment.',
  );
  ensure(
    url.protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname),
    'INVALID_ARGUMENT',
    '--url must start with https://, unless it is on this machine: over http:// anyone on the way could read the secret.',
  );
  return url.href.replace(/\/?$/, '/');
}

/** A notice's body, as it is queued. */
export interface NoticeBody {
  readonly type?: string;
  readonly text?: string;
  readonly data?: { readonly id?: string | null; readonly digest?: string | null };
}

function screenOf({ type, data }: NoticeBody): string {
  if (data?.id) return `requests/${data.id}`;
  return type === 'alert.queued' && data?.digest ? `stop/${data.digest}` : 'alerts';
}

/**
 * Ends a notice with its link, which holds no secret and nothing that a member wrote. It is added on delivery, so
 * that a notice which has waited points to where the inbox is now.
 */
export function withLink(notice: NoticeBody, publicUrl: string): NoticeBody & { data: { url: string } } {
  const url = `${publicUrl}#/${screenOf(notice)}`;
  return {
    ...notice,
    text: `${notice.text ?? ''}\n${url.replaceAll('&', '&amp;')}`,
    data: { ...notice.data, url },
  };
}
