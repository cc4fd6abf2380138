/** The inbox as others meet it: its OpenAPI description, other origins, and a proxy. */
import assert from 'node:assert/strict';
import { createServer, request } from 'node:http';
import { after, describe, it } from 'node:test';
import { Validator } from '@cfworker/json-schema';
import { encodeFile } from '../../src/files/index.js';
import { createApi } from '../../src/inbox/server/api.js';
import { USUAL_LIMITS } from '../../src/inbox/server/limits.js';
import { listen } from '../../src/inbox/server/page.js';
import { serve } from '../support/cli.js';
import { payment } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { emptyChain, startEndpoint } from './endpoint.js';
import { ANN, approvalOf, BO, CY, digestOf, keyFile, memberAt, route, signedBy, teamAt } from './members.js';

const endpoints = [{ url: await startEndpoint({ after }, emptyChain()) }];
const inbox = await startInbox({ after }, { endpoints });
const { team } = await teamAt(inbox);
const account = { chainId: '31337', address: `0x${'11'.repeat(20)}` } as const;
const ann = memberAt(await inbox.invite(team, 'ann', account, { isAdmin: true }));
const spec = await (await fetch(`${inbox.url}api/openapi.json`)).json();
const described = Object.entries<object>(spec.paths).flatMap(([path, item]) =>
  Object.keys(item)
    .filter((key) => key !== 'parameters')
    .map((method) => `${method} ${path}`),
);

function assertFits(content: any, value: unknown, type = 'application/json') {
  const schema = { ...content[type].schema, components: spec.components };
  assert.deepEqual(new Validator(schema, '2020-12').validate(value).errors, []);
}

describe("an inbox's OpenAPI description", () => {
  it('lists just the routes that there are', () => {
    const routes = createApi({} as never, USUAL_LIMITS, assert.fail)
      .routes.filter(({ method }) => method !== 'ALL')
      .map(
        ({ method, path }) =>
          `${method.toLowerCase()} ${path.slice('/api'.length).replace(/:(\w+)/, '{$1}')}`,
      );
    assert.deepEqual(described.toSorted(), routes.toSorted());
  });

  it('fits a real request, answer and refusal of each', async () => {
    const sent = approvalOf(payment);
    const { id } = await ann.ok('approvals', sent);
    const bodies: Record<string, unknown> = {
      '/members': { name: 'ed' },
      '/members/revoke': { name: 'ed' },
      '/keys': { file: keyFile(3) },
      '/routes': { file: encodeFile(route), name: 'main' },
      '/relay': { method: 'eth_blockNumber', params: [] },
      '/approvals': approvalOf(1),
      '/approvals/{id}/signatures': signedBy(sent.request.digest, ANN | BO | CY),
      '/approvals/{id}/decline': { note: 'No' },
      '/approvals/{id}/withdraw': { note: 'Never mind' },
      '/approvals/{id}/executed': { transaction: digestOf(1) },
    };
    for (const [method, path] of described.map((each) => each.split(' ') as [string, string])) {
      const { requestBody, responses, security } = spec.paths[path][method];
      const body = method === 'post' ? bodies[path] : undefined;
      if (body) assertFits(requestBody.content, body);
      const actual = path.slice(1).replace('{id}', id).replace('{routeId}', route.id);
      const response = await ann.call(
        actual + (path === '/editions' ? `?account=eip155:1:0x${'12'.repeat(20)}&routeId=${route.id}` : ''),
        body,
      );
      assert.equal(response.status, 200, path);
      const type = response.headers.get('content-type')!.split(';')[0];
      assertFits(
        responses[200].content,
        await (type === 'text/csv' ? response.text() : response.json()),
        type,
      );

      const anonymous = await fetch(`${inbox.url}api/${actual}`, { method });
      assert.equal(anonymous.status, security ? 200 : 401, path);
      if (!security) assertFits(responses.default.content, await anonymous.json());
    }
    assert.deepEqual(
      described.filter((each) => spec.paths[each.split(' ')[1]!].get?.security),
      ['get /openapi.json', 'get /health'],
    );
    assert.throws(() => assertFits(spec.paths['/approvals/{id}'].get.responses[200].content, { id }));
  });
});

describe('an inbox', () => {
  it('lets any origin call its API with a token, and read its refusals', async () => {
    const origin = { origin: 'https://dapp.example' };
    const { status, headers } = await fetch(`${inbox.url}api/approvals`, {
      method: 'OPTIONS',
      headers: { ...origin, 'access-control-request-method': 'POST' },
    });
    assert.deepEqual(
      [status, headers.get('access-control-allow-headers')],
      [204, 'authorization,content-type'],
    );
    for (const answer of [
      await fetch(`${inbox.url}api/me`, { headers: origin }),
      await ann.call('history.csv'),
    ])
      assert.deepEqual(
        [
          'access-control-allow-origin',
          'access-control-allow-credentials',
          'access-control-expose-headers',
          'cache-control',
        ].map((name) => answer.headers.get(name)),
        ['*', null, 'retry-after', 'no-store'],
      );
  });

  it('serves the page just as oms web does, on the name that passkeys need', async (t) => {
    assert.equal(new URL(inbox.url).hostname, 'localhost');
    assert.equal((await ann.call('me')).headers.get('keep-alive'), 'timeout=120');
    const [ours, theirs] = await Promise.all(
      [inbox.url, await serve(t)].map(async (url) => {
        const response = await fetch(url);
        return [
          [...response.headers].filter(([name]) => !/^(date|keep-alive)$/.test(name)),
          await response.text(),
        ];
      }),
    );
    assert.deepEqual(ours, theirs);
  });

  it('works under a prefix that a proxy takes off', async (t) => {
    const proxy = createServer((incoming, response) => {
      const { url, method, headers } = incoming;
      if (!url!.startsWith('/tools/inbox/')) return void response.writeHead(404).end();
      const onward = request(inbox.url + url!.slice('/tools/inbox/'.length), { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
      );
      incoming.pipe(onward);
    });
    const base = `http://127.0.0.1:${(await listen(proxy, 0)).port}/tools/inbox/`;
    t.after(() => proxy.close().closeAllConnections());
    const assets = [...(await (await fetch(base)).text()).matchAll(/(?:src|href)="([^"#]+)"/g)].map(
      ([, path]) => new URL(path!, base),
    );
    const local = assets.filter(({ origin }) => origin === new URL(base).origin);
    assert.ok(local.length >= 2);
    for (const url of local) assert.equal((await fetch(url)).status, 200, url.href);
    await memberAt(ann.link, base).start(7);
    assert.equal(new URL(spec.servers[0].url, `${base}api/openapi.json`).href, `${base}api/`);
  });
});
