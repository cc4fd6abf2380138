import assert from 'node:assert/strict';
import { get } from 'node:http';
import { describe, it } from 'node:test';
import { omsIn, serve } from '../support/cli.js';
import { tempDir } from '../support/processes.js';

describe('oms web', () => {
  it('serves the built page on loopback, and no other file', async (t) => {
    const url = new URL(await serve(t));
    assert.equal(url.hostname, '127.0.0.1');
    const page = await fetch(url);
    assert.equal(page.headers.get('content-security-policy'), "frame-ancestors 'none'");
    assert.match(await page.text(), /default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);

    for (const path of ['/../index.js', '/%2e%2e/index.js', '/missing.js']) {
      const status = await new Promise((resolve) =>
        get({ host: url.hostname, port: url.port, path }, (response) =>
          resolve(response.resume().statusCode),
        ),
      );
      assert.equal(status, 404, path);
    }
    await omsIn(tempDir()).expect(2, `web --port ${url.port}`, /EADDRINUSE.*--port/);
    await omsIn(tempDir()).expect(2, 'web --port 70000', /0 to 65535/);
  });
});
