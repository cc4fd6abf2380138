import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { readDeadline, readPeriod, readSpan } from '../../src/cli/time.js';
import { refusal } from '../support/fixtures.js';

const NOON = Date.UTC(2030, 0, 31, 12) / 1000;

describe('a span', () => {
  it('is read as people type it', () => {
    const hours = {
      '1D': 24,
      '36 hours': 36,
      ' 2 Weeks ': 336,
      '1.5h': 1.5,
      '1d 12h': 36,
      '90min': 1.5,
      '0': 0,
    };
    for (const [text, count] of Object.entries(hours))
      assert.equal(readSpan(text, '--wait'), count * 3600, text);
  });

  it('is refused with what to type', () => {
    const fixes = {
      'such as 30d': ['1mo', '1M', '1 month'],
      'such as 730d': ['2y', '2 years'],
      '^--period is a span with its unit': ['7', '', '1x', '-1d', '1d!', '1,5d', '0.5s'],
      'above zero': ['0', '0d'],
    };
    for (const [fix, texts] of Object.entries(fixes))
      for (const text of texts)
        assert.throws(() => readPeriod(text), refusal('INVALID_ARGUMENT', RegExp(fix)), text);
  });

  it('in m is minutes, and says so', (t) => {
    const { mock } = t.mock.method(process.stderr, 'write', () => true);
    assert.deepEqual([readPeriod('1m'), readPeriod('1 min')], [60, 60]);
    assert.equal(mock.callCount(), 1);
    assert.match(String(mock.calls[0]?.arguments[0]), /--period, m means minutes.*For a month, type 30d/);
  });
});

describe('a deadline', () => {
  it('is a span, a time with its zone, or Unix seconds', () => {
    for (const text of [
      '1 Day',
      '2030-01-31T12:00Z',
      '2030-01-31 12:00:00 UTC',
      '2030-01-31T13:00:00.000+01:00',
      `${NOON}`,
    ])
      assert.equal(readDeadline(text, NOON - 86_400), NOON, text);
  });

  it('is refused with what to type', () => {
    for (const [text, fix] of [
      ['2030-01-31', /type 2030-01-31T23:59Z/],
      ['2030-01-31 12:00', /type 2030-01-31T12:00Z/],
      ['2030-02-31T12:00Z', /does not exist/],
      ['2030-01-31T25:00Z', /in the future/],
      ['2020-01-31T12:00Z', /in the future/],
      ['6mo', /180d/],
    ] as const)
      assert.throws(() => readDeadline(text, NOON - 86_400), refusal('INVALID_ARGUMENT', fix), text);
  });
});
