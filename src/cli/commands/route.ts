import { createRoute } from '../../approval/route.js';
import { ensureCount } from '../../base/errors.js';
import { MAX_SIGNERS } from '../../schemes/list.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { FORCE, Output } from '../output.js';
import { showRoute, wrote } from '../show.js';
import { progress } from '../terminal.js';

export const route: Command = {
  summary: 'Put public keys in their signing order',
  operand: '<public key>...',
  options: {
    params: { value: 'file', help: 'The parameters', required: true },
    out: { value: 'file', help: 'Where to write the route', required: true },
    ...FORCE,
  },
  example: 'oms route --params params.json clerk.pub.json manager.pub.json cfo.pub.json --out route.json',
  run(args) {
    ensureCount(args.operands.length, MAX_SIGNERS, 'A route', 'keys');
    const output = Output.of(args);
    const params = load('params', args.get('params'));
    const { onProgress } = progress('Checking keys');
    const keys = args.operands.map((path, i) => {
      onProgress?.(i, args.operands.length);
      return load('key', path);
    });
    const made = createRoute(params, keys);
    output.save(made);
    return wrote(showRoute(made), output.path);
  },
};
