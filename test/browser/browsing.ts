/** What a member does on the page, and what their browser keeps. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ROOT } from '../support/fixtures.js';
import type { Visitor } from './driver.js';

export const PASSWORD = 'open sesame';
export const sampleText = (name: string) => readFileSync(`${ROOT}test/samples/${name}`, 'utf8');
/** Where a browser keeps a member's key. */
export const keyPlace = (inbox: string, team: string, name: string) =>
  `ordered-multisig/browser-key ${inbox} ${JSON.stringify([team, name])}`;

type Storage = 'localStorage' | 'sessionStorage';

export function browsing(visitor: Visitor) {
  const { page, button, input, go } = visitor;
  // Each job starts a worker and checks keys afresh, which a busy machine makes slow.
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 45_000));
  const see = (text: string | RegExp) =>
    visitor.see(text).catch(async () => {
      assert.fail(`The page never said ${text}, but:\n${await page.locator('main').innerText()}`);
    });
  const press = (label: string) => button(label).click();
  const row = (text: string) => page.locator('a.row').filter({ hasText: text });
  const tick = page.getByRole('region', { name: 'What is being approved' }).getByRole('checkbox');

  /** Waits for the network's answer, and takes the extra step, which must be there only if it is expected. */
  async function review({ isFlagged = false } = {}) {
    await button('Approve').click({ trial: true });
    assert.equal(await tick.count(), Number(isFlagged));
    if (isFlagged) await tick.check();
  }
  async function newPassword(password = PASSWORD, repeat = password) {
    await input('New password').fill(password);
    await input('Repeat the password').fill(repeat);
  }
  return {
    ...{ ...visitor, see, press, row, review, newPassword },
    offers: async (label: string) => (await button(label).count()) > 0,
    gone: (text: string | RegExp) => page.getByText(text).first().waitFor({ state: 'hidden' }),
    stored: (storage: Storage = 'localStorage') =>
      page.evaluate<Record<string, string>>(`({ ...${storage} })`),
    store: (name: string, text: string, storage: Storage = 'localStorage') =>
      page.evaluate(`${storage}.setItem(...${JSON.stringify([name, text])})`),

    async open(id: string) {
      await go(`requests/${id}`);
      await page.locator('summary', { hasText: "The signers' ids" }).waitFor();
    },

    async approve({ password = PASSWORD, isFlagged = false } = {}) {
      await review({ isFlagged });
      await input('Password').fill(password);
      await press('Approve');
      await see('You have approved it.');
    },

    /** From the form for a new key to its phrase, which it gives. */
    async makeKey() {
      await newPassword();
      await press('Make my key');
      await see('Write down your recovery phrase');
      return (await page.locator('.phrase li').allInnerTexts()).join(' ');
    },

    /** @param output A script's expression for what the passkey gives. */
    passkeyGives: (output: string) =>
      page.evaluate(`void (navigator.credentials.create = navigator.credentials.get = async () => {
        const first = await (${output});
        return { rawId: new ArrayBuffer(1), getClientExtensionResults: () => ({ prf: { enabled: true, results: { first } } }) };
      })`),
  };
}

export type Browser = ReturnType<typeof browsing>;
