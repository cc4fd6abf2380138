/** A member of a team in a browser of their own, whose every tap, field and prompt is counted. */
import assert from 'node:assert/strict';
import { browsing } from './browsing.js';
import type { Visitor } from './driver.js';

/** What a finance team would not know. */
const JARGON =
  /\bRPC\b|own sources|raw unit|controller|zero address|keystore|public half|pinned|in force|publish|appoint|shared contract|module|chain \d/i;

const COUNTER = `{
  let field;
  addEventListener('click', ({ target }) => target.closest('a, button, summary, [type=checkbox]') && act('tap'), true);
  addEventListener('input', ({ target }) => {
    if (target.type !== 'checkbox' && target !== field) act(/0x|https?:/.test(target.value) && target.tagName !== 'SELECT' ? 'paste' : 'field');
    field = target;
  }, true);
  for (const name of ['create', 'get']) {
    const own = navigator.credentials[name].bind(navigator.credentials);
    navigator.credentials[name] = (options) => (act('prompt'), own(options));
  }
}`;

export async function asMember(visitor: Visitor) {
  const basics = browsing(visitor);
  const { page, see } = basics;
  const actions: string[] = [];
  await page.exposeFunction('act', (kind: string) => actions.push(kind));
  await page.addInitScript(COUNTER);
  await page.evaluate(COUNTER);
  const region = (name: string) => page.getByRole('region', { name, exact: true });
  return {
    ...basics,
    region,
    tab: (name: string) => page.getByRole('navigation').getByRole('link', { name }).click(),
    choose: (label: string, option: string) => visitor.input(label).selectOption({ label: option }),
    /** Waits until the open request stands there. */
    stage: (word: string | RegExp) => page.locator('.lead .chip').filter({ hasText: word }).waitFor(),

    async count(work: () => Promise<unknown>): Promise<string[]> {
      actions.length = 0;
      await work();
      return [...actions];
    },

    /** `look`, for a screen on an approver's path. */
    async lookPlain(state: string) {
      assert.doesNotMatch(await page.locator('body').innerText(), JARGON, state);
      await visitor.look(state);
    },

    /** With no scrolling, and above a phone's tabs. */
    async assertInSight(...texts: (string | RegExp)[]) {
      const tabs = (await page.getByRole('navigation').boundingBox())!;
      const limit = tabs.y > 200 ? tabs.y : page.viewportSize()!.height;
      for (const text of texts) {
        await see(text);
        const box = (await page.getByText(text).filter({ visible: true }).first().boundingBox())!;
        assert.ok(box.y >= 0 && box.y + box.height <= limit, `${text} is at ${box.y}`);
      }
    },
  };
}

export type Member = Awaited<ReturnType<typeof asMember>>;
