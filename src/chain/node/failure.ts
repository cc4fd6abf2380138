/** Reads what a node, a wallet or a library threw. Each wraps the same few facts in its own way. */
import { isHexString } from 'ethers';
import { readRetryAfter } from '../../base/patience.js';
import { isRecord } from '../../files/json.js';

/**
 * - `revert`, `out-of-gas`: the EVM ran the call, and it failed.
 * - `funds`, `declined`, `refused`: the answer is no, and asking again will not change it.
 * - `nonce`: the node holds this transaction already, or another with its nonce.
 * - `busy`, `behind`: a rate limit, or a block that the node has yet to see. Nothing was done.
 * - `lost`: no answer came, so the node may or may not have acted.
 * - `unreachable`: no connection was made.
 * - `rolled-back`: a development chain has gone back to a snapshot.
 */
export type FailureKind = (typeof SIGNS)[number][0];

/** In order: the first that matches decides. They are matched against the reason and the codes. */
const SIGNS = [
  ['declined', /\[(4001|ACTION_REJECTED)\]/],
  ['revert', /revert|VM execution error|invalid ?(fe)?opcode|\[(3|-32015)\]/i],
  [
    'funds',
    /insufficient[ _]funds|enough funds|upfront cost exceeds|insufficient sender balance|required exceeds allowance:? \(?0\b/i,
  ],
  ['out-of-gas', /out ?of ?gas|required exceeds allowance/i],
  ['nonce', /nonce too low|OldNonce|already ?(known|imported|exists)|known transaction|replacement/i],
  ['rolled-back', /BlockOutOfRange|invalid block tag/i],
  ['behind', /(header|block).* not found|unknown block|missing trie node|future block|indexing|\[-32001\]/i],
  ['behind', /no state available|beyond (the )?current head/i],
  // These share their codes with rate limits, and do not pass.
  ['refused', /exceeds block gas limit|monthly .*limit/i],
  ['busy', /rate.?limit|too many requests|limit (exceeded|reached)|capacity|\[(429|-32005)\]/i],
  ['unreachable', /ECONNREFUSED|ENOTFOUND|\[UNREACHABLE\]/],
  ['lost', /timeout|timed out|hang up|socket|ECONN|EPIPE|EAI_AGAIN|fetch failed|failed to fetch|aborted/i],
  ['lost', /internal error|try again|temporar|unavailable|missing response|not valid JSON|\[(408|5\d\d)\]/i],
  // A reply that stops short, as `JSON.parse` puts it.
  ['lost', /end of JSON input|in JSON at position/],
] as const;

export interface Failure {
  readonly kind: FailureKind;
  /** The server's own words where there are any, without the endpoint's secrets. */
  readonly reason: string;
  /** What a contract reverted with, unless the node left it out. */
  readonly revertData: string | undefined;
  /** How long the server asked us to wait, in milliseconds. */
  readonly retryAfter: number | undefined;
}

type Layer = Record<string, unknown>;

function layersOf(error: unknown, depth = 0): Layer[] {
  if (!isRecord(error) || depth > 5) return [];
  const inner = ['error', 'info', 'data', 'response', 'cause'].map((key) => error[key]);
  return [error, ...inner.flatMap((each) => layersOf(each, depth + 1))];
}

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

/** The words in an HTTP error's body, which may be JSON, HTML or plain. */
export function wordsOf(body: string): string {
  const message = /"(?:message|error)"\s*:\s*"((?:[^"\\]|\\.)*)"/.exec(body.slice(0, 4096))?.[1];
  return (message ?? body.slice(0, 4096).replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ').trim();
}

/** Takes out whatever of an endpoint's address could be a key, since a server may quote it. */
export function redact(text: string, address: string): string {
  if (!URL.canParse(address)) return text;
  const { username, password, pathname, search } = new URL(address);
  const parts = [username, password, ...`${pathname}${search}`.split(/[/?&=]/)];
  return parts.reduce((soFar, part) => (part.length >= 6 ? soFar.replaceAll(part, '…') : soFar), text);
}

function reasonOf(layers: readonly Layer[], endpoint: string): string {
  const texts = layers.map((layer) => layer.shortMessage ?? layer.message).filter(isText);
  // ethers says this of every failed eth_call, rate limits included.
  const innermost = texts.filter((text) => text !== 'missing revert data').at(-1);
  // viem has the body in `details`. An error with a cause only repeats that cause's there.
  const body = layers.map((layer) => layer.responseBody ?? (!layer.cause && layer.details)).find(isText);
  const text = [innermost ?? 'no reason was given', body && wordsOf(body)].filter(isText).join(': ');
  const addresses = [endpoint, ...layers.map((layer) => layer.requestUrl ?? layer.url).filter(isText)];
  const safe = addresses
    .reduce(redact, text)
    .replace(/\b((?:http|ws)s?:\/\/)(?:[^\s/@]*@)?([^\s/?]+)\S*/gi, '$1$2');
  return (safe.length > 300 ? `${safe.slice(0, 300)}…` : safe).replace(/\.$/, '');
}

function retryAfterIn(headers: unknown): unknown {
  if (!isRecord(headers)) return undefined;
  return typeof headers.get === 'function'
    ? (headers as Pick<Headers, 'get'>).get('retry-after')
    : headers['retry-after'];
}

/** @param endpoint The address that was asked, if it is known. */
export function readFailure(error: unknown, endpoint = ''): Failure {
  const layers = layersOf(error);
  const reason = reasonOf(layers, endpoint);
  const revertData = layers.map(({ data }) => data).find((data) => isHexString(data) && data.length >= 10);
  const codes = layers
    .flatMap(({ code, status, statusCode }) => [code, status, statusCode])
    .filter((code) => typeof code === 'string' || typeof code === 'number');
  const header = layers.map(({ headers }) => retryAfterIn(headers)).find(isText);
  const evidence = `${reason} [${codes.join('] [')}]`;
  const kind = revertData ? 'revert' : (SIGNS.find(([, sign]) => sign.test(evidence))?.[0] ?? 'refused');
  return { kind, reason, revertData: revertData as string | undefined, retryAfter: readRetryAfter(header) };
}
