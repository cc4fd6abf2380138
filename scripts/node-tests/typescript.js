// `node --import` this to run TypeScript. Every test file is a process of its own, and starts in half the time
// that it takes under tsx, which reads through each library's code and source maps as well as ours.
import { Buffer } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire, registerHooks, setSourceMapsSupport } from 'node:module';
import { fileURLToPath } from 'node:url';

// Vite's compiler, without the time that Vite takes to load.
const { transformSync } = createRequire(import.meta.resolve('vite'))('rolldown/utils');

setSourceMapsSupport(true, { nodeModules: false });

registerHooks({
  // TypeScript imports `x.ts` by the name `x.js`.
  resolve(specifier, context, next) {
    if (!context.parentURL?.endsWith('.ts') || !/^\..*\.js$/.test(specifier)) return next(specifier, context);
    const source = new URL(specifier.replace(/js$/, 'ts'), context.parentURL);
    return next(existsSync(source) ? source.href : specifier, context);
  },
  load(url, context, next) {
    if (!url.endsWith('.ts')) return next(url, context);
    const path = fileURLToPath(url);
    const { code, map, errors } = transformSync(path, readFileSync(path, 'utf8'), {
      sourcemap: true,
      tsconfig: false,
    });
    if (errors.length > 0) throw new SyntaxError(errors[0].message);
    const inlined = Buffer.from(JSON.stringify({ ...map, sourcesContent: undefined })).toString('base64');
    const source = `${code}\n//# sourceMappingURL=data:application/json;base64,${inlined}`;
    return { format: 'module', source, shortCircuit: true };
  },
});
