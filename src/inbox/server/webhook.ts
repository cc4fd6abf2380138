/** One address that takes notices, signed as Standard Webhooks specifies, in a form that Slack and Discord show. */
import { createHmac } from 'node:crypto';
import { ensure } from '../../base/errors.js';
import type { NoticeBody } from './links.js';
import { forDiscord } from './notices.js';

export interface WebhookOptions {
  /** A secret too: whoever knows a chat's can post to it. */
  readonly url: string;
  readonly secret: string;
  /** For the receiver to answer. */
  readonly timeoutMs?: number;
  /** Before the first retry, at most. It doubles each time, up to an hour. */
  readonly retryMs?: number;
}

export interface Failure {
  /** It never holds the URL. */
  readonly cause: string;
  /** Whether the receiver would refuse the same notice again. */
  readonly isFinal: boolean;
  /** How long the receiver asked to be left alone. */
  readonly pauseMs: number;
}

const LONGEST_WAIT_MS = 3_600_000;
/** The client errors that pass: Request Timeout, Too Early and Too Many Requests. */
const PASSING = [408, 425, 429];

function readKey(secret: string): Buffer {
  const text = secret.replace(/^whsec_/, '');
  const key = Buffer.from(text, 'base64');
  ensure(
    /^[A-Za-z\d+/]+={0,2}$/.test(text) && key.length >= 24 && key.length <= 64,
    'INVALID_ARGUMENT',
    'The webhook\'s secret is whsec_ and then 24 to 64 random bytes in base64. Make one: echo "whsec_$(openssl rand -base64 32)"',
  );
  return key;
}

/** `Retry-After` is in seconds, or a date. */
function pauseIn(header: string): number {
  const ms = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? Math.min(Math.ceil(ms), LONGEST_WAIT_MS) : 0;
}

export class Webhook {
  readonly #url: URL;
  readonly #key: Buffer;
  readonly #timeoutMs: number;
  readonly #retryMs: number;

  constructor({ url, secret, timeoutMs = 20_000, retryMs = 1_000 }: WebhookOptions) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    ensure(
      parsed && /^https?:$/.test(parsed.protocol) && !parsed.username && !parsed.password,
      'INVALID_ARGUMENT',
      "The webhook's URL starts with https:// or http://, and holds no user or password.",
    );
    this.#url = parsed;
    this.#key = readKey(secret);
    this.#timeoutMs = timeoutMs;
    this.#retryMs = retryMs;
  }

  sign(id: string, timestamp: string, body: string): string {
    return `v1,${createHmac('sha256', this.#key).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
  }

  /** Longer than any one try takes. */
  get leaseMs(): number {
    return Math.ceil(1.5 * this.#timeoutMs);
  }

  /** Half of the wait is random, so that notices which failed together do not come back together. */
  waitAfter(tries: number, { pauseMs }: Failure): number {
    const longest = Math.min(this.#retryMs * 2 ** (tries - 1), LONGEST_WAIT_MS);
    return pauseMs + Math.ceil((longest * (1 + Math.random())) / 2);
  }

  async post(id: string, notice: NoticeBody, cutOff: AbortSignal): Promise<Failure | undefined> {
    const body = JSON.stringify({ ...notice, ...forDiscord(notice.text ?? '') });
    const timestamp = `${Math.floor(Date.now() / 1000)}`;
    const ending = new AbortController();
    const end = () => ending.abort();
    const timer = setTimeout(end, this.#timeoutMs);
    cutOff.addEventListener('abort', end);
    try {
      cutOff.throwIfAborted();
      const response = await fetch(this.#url, {
        method: 'POST',
        body,
        headers: {
          'content-type': 'application/json',
          'webhook-id': id,
          'webhook-timestamp': timestamp,
          'webhook-signature': this.sign(id, timestamp, body),
        },
        // Only the operator chooses where the server connects.
        redirect: 'manual',
        signal: ending.signal,
      });
      await response.body?.cancel();
      const { ok, status, headers } = response;
      if (ok) return undefined;
      const isFinal = status >= 400 && status < 500 && !PASSING.includes(status);
      return { cause: `status ${status}`, isFinal, pauseMs: pauseIn(headers.get('retry-after') ?? '') };
    } catch (error) {
      // An error's own message may hold the URL, so only its code is used.
      const { name, cause } = error as { name: string; cause?: { code?: string } };
      const why = name === 'AbortError' ? 'no answer in time' : (cause?.code ?? name);
      return { cause: why, isFinal: false, pauseMs: 0 };
    } finally {
      clearTimeout(timer);
      cutOff.removeEventListener('abort', end);
    }
  }
}
