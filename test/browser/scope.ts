import assert from 'node:assert/strict';
import { after } from 'node:test';
import type { Scope } from '../support/inbox.js';

/**
 * Cleans up when the file's tests end. Call it before importing the driver:
 * hooks run in the order given, and the pages must close before the driver closes the browser.
 */
export function lastInFirstOut(): Scope {
  const cleanups: (() => unknown)[] = [];
  after(async () => {
    const failures: unknown[] = [];
    for (const cleanup of cleanups) await Promise.resolve(cleanup()).catch((error) => failures.push(error));
    assert.deepEqual(failures, []);
  });
  return { after: (cleanup) => void cleanups.unshift(cleanup) };
}
