/** Members who talk to an inbox by plain fetch, and a team of them. */
import assert from 'node:assert/strict';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { toHex, word } from '../../src/curve/bytes.js';
import { encodeFile } from '../../src/files/index.js';
import { LINK_MARK } from '../../src/inbox/protocol.js';
import { listen } from '../../src/inbox/server/page.js';
import { sizeOf } from '../../src/approval/signer-set.js';
import { requestApproval, type Subject } from '../../src/index.js';
import type { Scope } from '../support/inbox.js';
import { routeOf, signAs, standardKey } from '../support/quorum.js';

export const NAMES = ['ann', 'bo', 'cy', 'di'] as const;
export const people = NAMES.map((name, i) => standardKey(i + 1, name));
/** Ann, then two of Bo, Cy and Di. */
export const route = routeOf(people, [1, 1], [2, 3]);
export const [ANN, BO, CY, DI] = [1n, 2n, 4n, 8n];
export const WEBHOOK_SECRET = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;

export const digestOf = (n: number) => toHex(word(n));
export const keyFile = (index: number) => encodeFile(people[index]!.certifiedKey);

export function signedBy(digest: string, set: bigint) {
  return { signed: sizeOf(set), signature: set ? signAs(route, people, digest, set).toHex() : null };
}

/** The body that starts an approval. A number stands for a bare digest. */
export function approvalOf(subject: number | Subject, set = 0n, attempt = 0) {
  const approval = requestApproval(route, typeof subject === 'number' ? digestOf(subject) : subject);
  const { request } = JSON.parse(encodeFile(approval));
  return { routeId: route.id, request, ...signedBy(approval.digest, set), attempt };
}

export function memberAt(link: string, url = link.split('#')[0]!) {
  const secret = link.split(LINK_MARK)[1]!;
  /** A POST if there is a body. Text is sent as it is. */
  const call = (path: string, body?: unknown) =>
    fetch(`${url}api/${path}`, {
      headers: { authorization: `Bearer ${secret}` },
      ...(body !== undefined && {
        method: 'POST',
        body: typeof body === 'string' ? body : JSON.stringify(body),
      }),
    });
  async function ok(path: string, body?: unknown): Promise<any> {
    const response = await call(path, body);
    const text = await response.text();
    assert.equal(response.status, 200, text);
    return path.endsWith('.csv') ? text : JSON.parse(text);
  }
  async function refused(status: number, code: string, path: string, body?: unknown) {
    const response = await call(path, body);
    const { error } = await response.json();
    assert.deepEqual([response.status, error?.code], [status, code], `${path}: ${error?.message}`);
    return response;
  }
  return {
    ...{ link, secret, call, ok, refused },
    start: async (...args: Parameters<typeof approvalOf>): Promise<string> =>
      (await ok('approvals', approvalOf(...args))).id,
    ids: async (view: string): Promise<string[]> =>
      (await ok(`approvals?view=${view}&limit=50`)).items.map(({ id }: any) => id),
  };
}

export type Member = ReturnType<typeof memberAt>;

let teams = 0;

/** A new team that has shared its route. Everyone but Di has shared a key. */
export async function teamAt(
  inbox: { invite(team: string, name: string): Promise<string> },
  team = `team ${++teams}`,
) {
  const members: Member[] = [];
  for (const name of NAMES) members.push(memberAt(await inbox.invite(team, name)));
  const [ann, bo, cy, di] = members as [Member, Member, Member, Member];
  for (const [i, member] of [ann, bo, cy].entries()) await member.ok('keys', { file: keyFile(i) });
  await ann.ok('routes', { file: encodeFile(route), name: 'payments' });
  return { team, ann, bo, cy, di };
}

export interface Delivery {
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  readonly json: any;
  readonly at: number;
}

/** A webhook's receiver on loopback. It takes everything, unless `answer` does otherwise. */
export async function startReceiver(
  scope: Scope,
  answer: (response: ServerResponse, count: number) => unknown = (response) => response.end(),
) {
  const received: Delivery[] = [];
  const server = createServer((request, response) => {
    let body = '';
    request.setEncoding('utf8').on('data', (text) => (body += text));
    request.on('end', () => {
      received.push({
        path: request.url!,
        headers: request.headers,
        body,
        json: JSON.parse(body || '{}'),
        at: Date.now(),
      });
      answer(response, received.length);
    });
  });
  const { port } = await listen(server, 0);
  scope.after(() => server.close().closeAllConnections());
  return {
    received,
    webhook: { url: `http://127.0.0.1:${port}/hooks/private-path`, secret: WEBHOOK_SECRET },
  };
}
