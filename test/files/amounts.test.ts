import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { readAmount, toUnits } from '../../src/files/amounts.js';
import { refusal, seeded } from '../support/fixtures.js';

describe('amounts', () => {
  it('are read in each form', () => {
    const forms = {
      '1250.5': [
        '1250.50',
        ' 1250,5 ',
        '1,250.50',
        '1.250,50',
        '1 250,5',
        '1\u00a0250.5',
        '1\u202f250,5',
        "1'250.5",
        '1’250.5',
        '1250.500',
        '+1250.5',
        '1.2505E+3',
        '1,2505e3',
        '12505E-1',
      ],
      '1250000': ['1,250,000', '1.250.000', '12,50,000', '1 250 000', '01250000.00'],
      '0.125': ['0.125', '0,125', '.125'],
      '0.00000015': ['1.5E-7', '1,50e-07'],
      '1000': ['1E+3', '1000.', '1.000E+03'],
    };
    for (const [amount, texts] of Object.entries(forms))
      for (const text of texts) assert.equal(readAmount(text, 'It'), amount, text);
    assert.equal(readAmount('1,250', 'It', ','), '1.25');
    assert.equal(readAmount('1,250', 'It', '.'), '1250');
  });

  it('are refused with the cause', () => {
    const causes = {
      'ambiguous.*--decimal-mark': ['1,250', '1.250', '999.000'],
      zero: ['0', '0,00', '0E+3'],
      negative: ['-5', '(5)', '5-'],
      currency: ['$5', '5 €', 'USD 5', '5k'],
      'invisible character, U\\+200B': ['1\u200b'],
      'the character "５", U\\+FF15': ['５'],
      misplaced: ['1,25,0', '12 34', '1,2.5', '1,250 000', '1.250.5', '5,', '.', '0,250,000'],
      'not a number': ['0x10', '5%', '#REF!', '1e999'],
      missing: [' '],
    };
    for (const [cause, texts] of Object.entries(causes))
      for (const text of texts)
        assert.throws(() => readAmount(text, 'It'), refusal('INVALID_ARGUMENT', RegExp(cause)), text);
    assert.throws(() => readAmount('1,5E3', 'It', '.'), refusal('INVALID_ARGUMENT', /misplaced/));
    assert.throws(() => readAmount('1,5', 'It', '.'), refusal('INVALID_ARGUMENT', /misplaced/));
    assert.throws(() => readAmount('1'.repeat(401), 'It'), refusal('LIMIT_EXCEEDED'));
  });

  it('become units exactly, or not at all', () => {
    assert.equal(toUnits('1.2500000', 2, 'It'), 125n);
    assert.equal(toUnits(`${2n ** 256n - 1n}`, 0, 'It'), 2n ** 256n - 1n);
    assert.throws(() => toUnits('1.251', 2, 'It'), refusal('INVALID_ARGUMENT', /more decimals/));
    assert.throws(() => toUnits(`${2n ** 256n}`, 0, 'It'), refusal('LIMIT_EXCEEDED'));
    assert.throws(() => toUnits('-1', 2, 'It'), refusal('INVALID_ARGUMENT'));
    assert.throws(() => toUnits('1', 1.5, 'It'), refusal('INVALID_ARGUMENT'));
  });

  it("keep their value through any locale's spelling, and are never misread without its mark", () => {
    const units = fc.oneof(fc.bigInt(1n, 999_999n), fc.bigInt(1n, 2n ** 256n - 1n));
    const locales = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE');
    fc.assert(
      fc.property(units, fc.constantFrom(0, 2, 3, 6, 18), locales, (value, decimals, locale) => {
        const mark = (1.5).toLocaleString(locale)[1] as '.' | ',';
        const scale = 10n ** BigInt(decimals);
        const fraction = decimals ? mark + String(value % scale).padStart(decimals, '0') : '';
        const text = (value / scale).toLocaleString(locale) + fraction;
        assert.equal(toUnits(readAmount(text, 'It', mark), decimals, 'It'), value);
        if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) assert.throws(() => readAmount(text, 'It'), /ambiguous/);
        else assert.equal(toUnits(readAmount(text, 'It'), decimals, 'It'), value);
      }),
      seeded(1000),
    );
  });
});
