// Builds `dist/`, which is what the package ships. The contracts must be compiled first.
import { execSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Each ABI as a JSON file, and all of them `as const` in a module that imports no library. */
async function writeAbis() {
  const lines = ["export { sharedAddresses } from './base/shared.js';"];
  for (const [factoryName, { abi }] of Object.entries(await import('../dist/chain/typechain.js'))) {
    const name = factoryName.replace('__factory', '');
    write(`dist/abi/${name}.json`, JSON.stringify(abi, null, 2));
    lines.push(`export const ${name[0].toLowerCase()}${name.slice(1)}Abi = ${JSON.stringify(abi)} as const;`);
  }
  const options = { compilerOptions: { module: 'ESNext', target: 'ES2023' } };
  write('dist/abis.js', ts.transpileModule(lines.join('\n'), options).outputText);
  write('dist/abis.d.ts', ts.transpileDeclaration(lines.join('\n'), options).outputText);
}

/**
 * There is one implementation, which Node can `require`. CommonJS needs only declarations, in `dist/cjs/`.
 *
 * TypeScript takes two declarations of a class with private members for two classes. So ours are declared
 * once, there, and the ES modules' declarations point to them. Only `chain/` has both: ethers declares its
 * classes twice, and each kind of module must see its own.
 */
function writeCommonJsTypes() {
  const files = readdirSync('dist', { recursive: true }).map((file) => file.replaceAll('\\', '/'));
  write('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  for (const file of files.filter((each) => each.endsWith('.d.ts'))) {
    // The @noble libraries are ES modules only, of which `node16` lets CommonJS import nothing but types.
    const text = readFileSync(`dist/${file}`, 'utf8')
      .replace(
        /^import (?:type )?(\{[^}]*\}) from ('@noble\/[^']+');/gm,
        (_, names, from) =>
          `import type ${names.replaceAll('type ', '')} from ${from} with { 'resolution-mode': 'import' };`,
      )
      .replace(/import\(("@noble\/[^"]+")\)/g, "import($1, { with: { 'resolution-mode': 'import' } })");
    write(`dist/cjs/${file}`, text);
    if (file.startsWith('chain/')) continue;
    const target = posix.relative(posix.dirname(file), `cjs/${file.replace(/\.d\.ts$/, '.js')}`);
    write(`dist/${file}`, `export * from './${target}';\n`);
  }
}

rmSync('dist', { recursive: true, force: true });
// `npm run lint` checks the types, which would take as long again.
execSync('tsc --noCheck', { stdio: 'inherit' });
execSync('vite build', { stdio: 'inherit' });
// The command's bundle takes the place of its modules, and of the inbox's server, which only it runs.
execSync('vite build --mode command', { stdio: 'inherit' });
rmSync('dist/inbox/server', { recursive: true });
chmodSync('dist/cli/main.js', 0o755);
await writeAbis();
writeCommonJsTypes();
