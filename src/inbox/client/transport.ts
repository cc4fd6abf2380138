/** Requests to an inbox. Every one is safe to repeat, and none puts the secret in an address or an error. */
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure, OrderedMultisigError, type ErrorCode } from '../../base/errors.js';
import { backOff, readRetryAfter, sleep } from '../../base/patience.js';
import { isRecord } from '../../files/json.js';
import { parseAccount, type TeamAccount } from '../../requests/team-account.js';
import { ACCOUNT_MARK, LIMITS, LINK_MARK, SECRET } from '../protocol.js';

const USUAL_TIMEOUT_MS = 60_000;
const MAX_ANSWER = 2 * LIMITS.page * LIMITS.body;

/** A server's own code is not passed on: it could pose as a verdict of ours. */
const CODES: Record<number, ErrorCode> = {
  401: 'UNAUTHORIZED',
  403: 'NOT_ALLOWED',
  404: 'NOT_FOUND',
  409: 'CONFLICT',
  413: 'LIMIT_EXCEEDED',
  429: 'RATE_LIMITED',
};

function readLink(link: unknown): { base: URL; secret: string; account: TeamAccount | undefined } {
  const [front = '', secret = ''] = typeof link === 'string' ? link.trim().split(LINK_MARK) : [];
  const [address = '', account] = front.split(ACCOUNT_MARK);
  ensure(
    URL.canParse(address) && SECRET.test(secret),
    'INVALID_ARGUMENT',
    `A link is the inbox's address, then ${LINK_MARK} and a secret${IN_TERMINAL ? ', as oms invite prints it' : '. Copy all of the one that you were sent'}.`,
  );
  const base = new URL('.', address.endsWith('.html') || address.endsWith('/') ? address : `${address}/`);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(base.hostname);
  ensure(
    base.protocol === 'https:' || (base.protocol === 'http:' && isLoopback),
    'INVALID_ARGUMENT',
    'An inbox on another machine needs https, or anyone on the way could read the link.',
  );
  return { base, secret, account: account === undefined ? undefined : parseAccount(account) };
}

async function readBody({ body }: Response): Promise<string> {
  const parts: Uint8Array[] = [];
  const reader = body?.getReader();
  for (let size = 0, part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    if (size > MAX_ANSWER) await reader?.cancel();
    ensure(size <= MAX_ANSWER, 'LIMIT_EXCEEDED', "The inbox's answer is too large.");
    parts.push(part.value);
  }
  return new Blob(parts as BlobPart[])
    .arrayBuffer()
    .then((bytes) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export class Transport {
  readonly #secret: string;
  readonly #timeout: number;
  /** The inbox's address, without the secret. */
  readonly base: URL;
  /** The account that the link names. A client takes none from the server. */
  readonly account: TeamAccount | undefined;

  constructor(link: string, timeout = USUAL_TIMEOUT_MS) {
    ensure(
      typeof timeout === 'number' && timeout > 0,
      'INVALID_ARGUMENT',
      'A timeout is a positive number of milliseconds.',
    );
    const { base, secret, account } = readLink(link);
    this.account = account;
    this.base = base;
    this.#secret = secret;
    this.#timeout = timeout;
  }

  /** A GET, or with a body a POST. */
  async json(path: string, body?: object): Promise<Record<string, unknown>> {
    const answer = parse(await this.text(path, body));
    ensure(isRecord(answer), 'INBOX_FAILED', `${this.base.host} did not answer as an inbox does.`);
    return answer;
  }

  async text(path: string, body?: object): Promise<string> {
    const deadline = Date.now() + this.#timeout;
    for (let attempt = 0; ; attempt++) {
      const { status, text, retryAfter = 0 } = await this.#once(path, body, deadline);
      if (status >= 200 && status < 300) return text;
      const pause = Math.max(retryAfter, backOff(attempt));
      const mayPass = status === 0 || status === 408 || status === 429 || status >= 500;
      if (!mayPass || Date.now() + pause > deadline) throw this.#refusal(status, text);
      await sleep(pause);
    }
  }

  /** The status is 0 if no answer came. */
  async #once(path: string, body: object | undefined, deadline: number) {
    try {
      const response = await fetch(new URL(`api/${path}`, this.base), {
        method: body ? 'POST' : 'GET',
        headers: {
          authorization: `Bearer ${this.#secret}`,
          ...(body && { 'content-type': 'application/json' }),
        },
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(Math.max(1, deadline - Date.now())),
        // A redirect could take the secret elsewhere. This way it comes back as a status.
        redirect: 'manual',
        credentials: 'omit',
        cache: 'no-store',
      });
      const status = response.type === 'opaqueredirect' ? 302 : response.status;
      return {
        status,
        text: await readBody(response),
        retryAfter: readRetryAfter(response.headers.get('retry-after')),
      };
    } catch (error) {
      if (error instanceof OrderedMultisigError) throw error;
      const { name, cause } = error as { name: string; cause?: { code?: string } };
      // A browser gives no cause.
      return {
        status: 0,
        text: cause?.code ?? (name === 'TimeoutError' ? 'no answer in time' : 'no connection'),
      };
    }
  }

  #refusal(status: number, text: string): OrderedMultisigError {
    const { host } = this.base;
    if (status === 0)
      return new OrderedMultisigError('INBOX_FAILED', `The inbox at ${host} cannot be reached (${text}).`);
    const answer = parse(text);
    const said = isRecord(answer) && isRecord(answer.error) ? answer.error.message : undefined;
    const reason =
      typeof said === 'string' ? said.replaceAll(this.#secret, '…').slice(0, 400) : `HTTP ${status}.`;
    return new OrderedMultisigError(
      CODES[status] ?? 'INBOX_FAILED',
      `The inbox at ${host} refused: ${reason}`,
    );
  }
}
