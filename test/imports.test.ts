import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src/', import.meta.url));

/** For each module, the modules that it names. A bundler's `?worker` starts another program, and is no import. */
function readImports(): Map<string, string[]> {
  const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
  return new Map(
    files
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => {
        const text = readFileSync(join(SOURCE, file), 'utf8');
        const named = [...text.matchAll(/(?:from |import |import\()'(\.[^']*)\.js'/g)];
        return [file.replace(/\.tsx?$/, ''), named.map(([, path = '']) => join(dirname(file), path))];
      }),
  );
}

function circlesIn(imports: Map<string, string[]>): string[] {
  const seen = new Set<string>();
  function visit(name: string, path: string[]): string[] {
    if (path.includes(name)) return [[...path.slice(path.indexOf(name)), name].join(' → ')];
    if (seen.has(name)) return [];
    seen.add(name);
    return (imports.get(name) ?? []).flatMap((next) => visit(next, [...path, name]));
  }
  return [...imports.keys()].flatMap((name) => visit(name, []));
}

it('has no module in a circle of imports, types included', () => {
  const imports = readImports();
  assert.deepEqual(circlesIn(imports), []);
  imports.get(join('base', 'errors'))?.push('index');
  assert.notDeepEqual(circlesIn(imports), [], 'A circle that is planted is found.');
});
