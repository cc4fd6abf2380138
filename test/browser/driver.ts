/** Real Chromium on the built page. Set SCREENSHOTS to a folder to get a picture of every state. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after } from 'node:test';
import { AxeBuilder } from '@axe-core/playwright';
import { chromium, type Locator } from 'playwright-core';
import { serve } from '../support/cli.js';
import type { Scope } from '../support/inbox.js';
import { onMachinePath } from '../support/processes.js';

const executablePath =
  process.env.CHROMIUM_PATH ??
  ['chromium', 'chromium-browser', 'google-chrome', 'chrome'].map(onMachinePath).find(Boolean);
assert.ok(executablePath, 'No Chromium is on the path. Install it, or set CHROMIUM_PATH.');

const url = await serve({ after });
const browser = await chromium.launch({
  executablePath,
  args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
});
after(() => browser.close());

/** The extra step, in any of its wordings. */
export const CONSENT = /^(I have read |This page cannot tell what this amount)/;

const DESK = { width: 900, height: 700 };
/** What a phone of 390 by 844 leaves to a page, inside its browser's bars. */
export const PHONE = { width: 390, height: 664 };

/** A fresh page. The test fails if it raises an error, breaks its policy, or contacts anything but `allowed`. */
export const openPage = (t: Scope, folder: string, ...allowed: string[]) =>
  openAt(t, folder, url, ...allowed);

/** `openPage`, at an address of another server. */
export const openAt = (t: Scope, folder: string, address: string, ...allowed: string[]) =>
  openOn(DESK, t, folder, address, allowed);

/** `openAt`, on a phone that is never given a wider screen. */
export const openOnPhone = (t: Scope, folder: string, address: string, ...allowed: string[]) =>
  openOn(PHONE, t, folder, address, allowed);

export type Visitor = Awaited<ReturnType<typeof openOn>>;

async function openOn(viewport: typeof DESK, t: Scope, folder: string, address: string, allowed: string[]) {
  const home = new URL('/', address).href;
  const context = await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  const page = await context.newPage();
  const problems: string[] = [];
  const requests: string[] = [];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
    assert.deepEqual(
      requests.filter(
        (each) => ![home, `blob:${home}`, ...allowed].some((prefix) => each.startsWith(prefix)),
      ),
      [],
    );
  });
  await page.goto(address);

  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const link = (name: string | RegExp) => page.getByRole('link', { name, exact: true }).first();
  const input = (label: string | RegExp) => page.getByLabel(label, { exact: true }).filter({ visible: true });
  return {
    page,
    problems,
    requests,
    button,
    link,
    input,
    pick: (label: string, file: string) => input(label).setInputFiles(join(folder, file)),
    see: (text: string | RegExp) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    /** Opens what is folded under this title. */
    async unfold(title: string | RegExp) {
      const summary = page.locator('summary').getByText(title, { exact: true }).filter({ visible: true });
      if (!(await summary.evaluate((element: any) => element.parentElement.open))) await summary.click();
    },
    /** Goes to a screen as a link from a notice would. */
    go: (path: string) => page.evaluate(`location.hash = ${JSON.stringify(`#/${path}`)}`),
    alert: async () => await page.getByRole('alert').innerText(),
    has: async (title: string) => (await page.getByRole('region', { name: title, exact: true }).count()) > 0,
    states: () => page.locator('.steps .state').filter({ visible: true }).allInnerTexts(),

    /** Waits until the open request stands at this stage. */
    stage: (word: string) => page.locator('.lead .chip').getByText(word, { exact: true }).waitFor(),
    /** Comes back to the tab, at which the page asks again for all that it shows. */
    comeBack: () => page.evaluate("document.dispatchEvent(new Event('visibilitychange'))"),

    /** Checks that a phone shows all of these with no scrolling, above its tabs. */
    async onFirstScreen(...parts: Locator[]) {
      await page.setViewportSize(PHONE);
      await page.evaluate('scrollTo(0, 0)');
      const foot = (await page.getByRole('navigation').boundingBox())!.y;
      for (const part of parts) {
        const { y, height } = (await part.boundingBox())!;
        assert.ok(y >= 0 && y + height <= foot, `${part} ends at ${y + height}, and the screen at ${foot}`);
      }
      await page.setViewportSize(viewport);
    },

    /** The chain's answer changes the words, which takes a tick away. So this waits for it, as a reader would. */
    async agree() {
      await input(CONSENT).waitFor();
      await page.getByText('Checking it with the network').first().waitFor({ state: 'hidden' });
      await input(CONSENT).check();
    },

    /** From the file screen, or from Settings. */
    async useRpc(address: string) {
      const folded = page.locator('details:not([open]) > summary', { hasText: 'Connect to the network' });
      if (await folded.isVisible()) await folded.click();
      await input("Your node's address").fill(address);
      await button('Use this node').click();
    },

    /** Saves what an action downloads into the folder, and gives its name. */
    async download(trigger: Locator | (() => Promise<unknown>)) {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        typeof trigger === 'function' ? trigger() : trigger.click(),
      ]);
      await file.saveAs(join(folder, file.suggestedFilename()));
      return file.suggestedFilename();
    },

    /** Checks that this state fits every screen, that each control has a name, and that axe finds no fault. */
    async look(state: string) {
      const unnamed = (await page.locator('body').ariaSnapshot()).match(
        /- (button|textbox|checkbox|combobox|progressbar)\b(?! ").*/g,
      );
      assert.equal(unnamed, null, state);
      const looks = [
        { name: 'light', colorScheme: 'light', size: viewport },
        { name: 'dark', colorScheme: 'dark', size: viewport },
        ...(viewport === PHONE
          ? []
          : [{ name: 'phone', colorScheme: 'light', size: { ...PHONE, width: 360 } } as const]),
      ] as const;
      for (const { name, colorScheme, size } of looks) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize(size);
        assert.ok(
          await page.evaluate('document.documentElement.scrollWidth <= innerWidth'),
          `${state} overflows in ${name}`,
        );
        // The legacy mode stays in this page, where the other opens a second one for each run.
        const axe = new AxeBuilder({ page }).setLegacyMode();
        // Only the colours differ in the dark.
        const { violations } = await (name === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`),
          [],
          `${state} in ${name}`,
        );
        if (process.env.SCREENSHOTS)
          await page.screenshot({
            path: join(process.env.SCREENSHOTS, `${state}-${name}.png`),
            fullPage: true,
            caret: 'initial',
          });
      }
      await page.emulateMedia({ colorScheme: 'light' });
      await page.setViewportSize(viewport);
      assert.doesNotMatch(await page.locator('main').innerText(), /\boms [a-z]|\s--[a-z]/, state);
    },
  };
}
