import { at } from '../../base/arrays.js';
import { BatchError, foldApprovals } from '../../approval/batch.js';
import { MAX_BATCH } from '../../approval/folded-signature.js';
import { ensure, ensureCount, OrderedMultisigError } from '../../base/errors.js';
import { batchGasWarning } from '../../requests/batch-gas.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { FORCE, Output } from '../output.js';
import { wrote } from '../show.js';
import { print, progress } from '../terminal.js';

export const fold: Command = {
  operand: '<approval>...',
  options: {
    route: { value: 'file', help: 'The route that they must all be on', required: true },
    out: { value: 'file', help: 'Where to write the batch', required: true },
    ...FORCE,
  },
  example: 'oms fold march.json april.json --route route.json --out batch.json',
  run(args) {
    const paths = args.operands;
    ensureCount(paths.length, MAX_BATCH, 'A batch', 'approvals');
    const output = Output.of(args);
    const route = load('route', args.get('route'));
    const { onProgress } = progress('Reading approvals');
    const seen = new Map<string, string>();
    const approvals = paths.map((path, i) => {
      onProgress?.(i, paths.length);
      const approval = load('approval', path, route);
      ensure(
        !seen.has(approval.digest),
        'INVALID_ARGUMENT',
        `${path} approves the same thing as ${seen.get(approval.digest)}.`,
      );
      seen.set(approval.digest, path);
      return approval;
    });

    const warning = batchGasWarning(approvals);
    if (warning) print(process.stderr, [`Warning: ${warning}`]);

    try {
      const batch = foldApprovals(route, approvals);
      output.save(batch);
      return wrote(
        {
          json: { routeId: route.id, digests: batch.digests, ...(warning && { warnings: [warning] }) },
          lines: [`Folded ${paths.length} into one batch.`],
        },
        output.path,
      );
    } catch (error) {
      if (!(error instanceof BatchError)) throw error;
      const faults = error.faults.map(
        ({ index, reason }) =>
          `${at(paths, index)} ${reason.replace(/approval (\d+)$/, (_, number) => at(paths, Number(number) - 1))}`,
      );
      throw new OrderedMultisigError(error.code, `Nothing was folded: ${faults.join('; ')}.`);
    }
  },
};
