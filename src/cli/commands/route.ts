import { createRoute } from '../../approval/route.js';
import { at } from '../../base/arrays.js';
import { ensure, ensureCount } from '../../base/errors.js';
import { MAX_SIGNERS } from '../../schemes/list.js';
import type { Args, Command } from '../command.js';
import { load, loadParams } from '../input.js';
import { FORCE, Output } from '../output.js';
import { showRoute, wrote } from '../show.js';
import { progress } from '../terminal.js';

function readStep(text: string, index: number): { quorum: number; paths: string[] } {
  const [, quorum, list = text] = /^(\d+):(.*)$/s.exec(text) ?? [];
  const paths = list.split(',').map((path) => path.trim());
  ensure(
    !paths.includes('') && (quorum !== undefined || paths.length === 1),
    'INVALID_ARGUMENT',
    `Step ${index + 1} must be one file, or a quorum and files, as in 2:a.pub.json,b.pub.json,c.pub.json.`,
  );
  return { quorum: Number(quorum ?? 1), paths };
}

function readSteps(args: Args): ReturnType<typeof readStep>[] {
  ensure(
    args.flag('step') !== args.operands.length > 0,
    'INVALID_ARGUMENT',
    'Give either public keys in their order, or one --step for each step. See: oms route --help',
  );
  return [...args.all('step').map(readStep), ...args.operands.map((path) => ({ quorum: 1, paths: [path] }))];
}

export const route: Command = {
  operand: '[<public key>...]',
  options: {
    step: {
      value: 'quorum:files',
      help: 'In place of those: the next step, as in 2:a.pub.json,b.pub.json,c.pub.json. Repeat it',
      repeatable: true,
    },
    params: { value: 'file', help: 'Refuse keys that were made for other parameters than these' },
    out: { value: 'file', help: 'Where to write the route', required: true },
    ...FORCE,
  },
  example: 'oms route --step clerk.pub.json --step 1:cfo.pub.json,deputy.pub.json --out route.json',
  run(args) {
    const listed = readSteps(args);
    const inputs = listed.flatMap(({ paths }) => paths);
    ensureCount(inputs.length, MAX_SIGNERS, 'A route', 'keys');
    const output = Output.of(args, inputs);
    const params = loadParams(args);
    const { onProgress } = progress('Checking keys');
    let done = 0;
    const steps = listed.map(({ quorum, paths }) => ({
      quorum,
      keys: paths.map((path) => {
        onProgress?.(done++, inputs.length);
        return load('key', path);
      }),
    }));
    const made = createRoute(params ?? at(at(steps, 0).keys, 0).params, steps);
    output.save(made);
    return wrote(showRoute(made), output.path);
  },
};
