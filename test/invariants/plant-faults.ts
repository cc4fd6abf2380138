// Plants one fault at a time in a copy of a contract, and fails unless the fuzzing blames the invariant that it breaks.
// Give words, such as `Executor` or `Module Epoch`, to try only the faults whose titles hold them all.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { compile } from '../support/solc.js';
import { FAULTS } from './faults.js';
import { CACHE, fuzz, SUBJECTS, type Subject } from './fuzz.js';

/** Gives the path of an artifact. It is compiled without via-IR, which is much quicker. */
function build(subject: Subject, piece: string, replacement: string): string {
  const { file, name } = SUBJECTS[subject];
  let found = 0;
  const { contracts, errors } = compile([file], false, (source) => {
    found += source.split(piece).length - 1;
    return source.replace(piece, replacement);
  });
  assert.equal(found, 1, `The source must hold this once: ${piece}`);
  assert.ok(contracts?.[file], JSON.stringify(errors));
  const path = `${CACHE}/faulty.json`;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(path, JSON.stringify({ bytecode: `0x${contracts[file][name].evm.bytecode.object}` }));
  return path;
}

const chosen = (Object.keys(FAULTS) as Subject[])
  .flatMap((subject) =>
    Object.entries(FAULTS[subject]).flatMap(([invariant, faults]) =>
      faults.map(([fault, ...edit]) => ({
        title: `${subject}, ${invariant}: ${fault}`,
        subject,
        invariant,
        edit,
      })),
    ),
  )
  .filter(({ title }) => process.argv.slice(2).every((word) => title.includes(word)));
assert.ok(chosen.length > 0, 'No fault in test/invariants/faults.ts has all of those words.');

for (const { title, subject, invariant, edit } of chosen) {
  const { passed, output } = await fuzz(subject, build(subject, ...edit));
  const complaint = passed ? 'nothing' : (/\[FAIL: (.*)\]/.exec(output)?.[1] ?? output);
  const isCaught = complaint.includes(`${invariant}: `);
  console.log(`${isCaught ? 'Caught' : 'MISSED'}  ${title}. Forge said: ${complaint}`);
  if (!isCaught) process.exitCode = 1;
}
