/** What the page says to a finance team: no command, no flag, and none of a programmer's words. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { parseAst } from 'vite';

const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(new URL(`../${folder}/`, import.meta.url), { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => pattern.test(name))
    .map((name) => [name, readFileSync(new URL(`../${folder}/${name}`, import.meta.url), 'utf8')] as const);

/** Every text in a syntax tree, but for those that only a terminal shows. A template's values become `…`. */
function textsIn(node: any): string[] {
  if (typeof node !== 'object' || node === null) return [];
  if (node.type === 'ConditionalExpression' && node.test.name === 'IN_TERMINAL')
    return textsIn(node.alternate);
  if (node.type === 'Literal') return typeof node.value === 'string' ? [node.value] : [];
  const own =
    node.type === 'TemplateLiteral' ? [node.quasis.map(({ value }: any) => value.cooked).join('…')] : [];
  return [...own, ...Object.values(node).flatMap(textsIn)];
}

it("names no command and no flag in the page's bundle", () => {
  const scripts = filesIn('dist/web', /\.js$/).map(([, code]) => code);
  assert.match(scripts.join(), /on the Team screen/);
  // A flag follows a space or starts a text. In minified code, `--count` does neither.
  const hints = /.{0,40}(\boms [a-z]|[ `"']\(?--[a-z]{2}).{0,40}/g;
  for (const planted of ['with oms queue.', 'give --token', '` (--abi)`'])
    assert.ok(planted.match(hints), planted);
  assert.deepEqual(
    scripts.flatMap((code) => code.match(hints) ?? []),
    [],
  );
});

const JARGON =
  /\bRPC\b|endpoint|own sources|raw unit|controller|zero address|keystore|public half|pinned|in force|publish|appoint|shared contract|\bmodule|\bchain [\d…]/gi;

/** Where the exact word is needed, or an approver does not come. */
const ALLOWED: readonly (readonly [word: string, files: RegExp])[] = [
  // Reviews and alerts of what changes a Safe's modules, or of what another module can do.
  [
    'module',
    /^review\/(actions|calls\/safe|effects|plan|power-changes|powers|sentences|statements|verdicts)\./,
  ],
  ['module', /^inbox\/server\/chain\/(executions|rules)\./],
  // The owners' files that install one, and the Safe's own ABI.
  ['module', /^chain\/safe\/(install|module|owner-batch|owners)\./],
  // A key that a program has made wrongly.
  ['controller', /^schemes\/public-key\./],
];

it("keeps a programmer's words out of the messages that the page can show", () => {
  const shown =
    /^(?!cli\/|web\/|chain\/generated\/|inbox\/server\/(?!chain\/(alerts|events|executions|items|names|relay|rules|sightings)\.)).*\.ts$/;
  const found = filesIn('src', shown)
    .filter(([, code]) => code.search(JARGON) >= 0)
    .flatMap(([file, code]) =>
      textsIn(parseAst(code, { lang: 'ts' }))
        .filter((text) => text.includes(' '))
        .flatMap((text) =>
          (text.match(JARGON) ?? []).map((word) => ({ file, word: word.toLowerCase(), text })),
        ),
    );
  const covers = ([word, files]: (typeof ALLOWED)[number], each: (typeof found)[number]) =>
    word === each.word && files.test(each.file);
  assert.deepEqual(
    found.filter((each) => !ALLOWED.some((entry) => covers(entry, each))),
    [],
  );
  for (const entry of ALLOWED)
    assert.ok(
      found.some((each) => covers(entry, each)),
      `${entry} is no longer needed.`,
    );
});
