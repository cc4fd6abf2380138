import { signApproval } from '../../approval/approval.js';
import { ensureSignable, reviewApproval, withTrustedNames } from '../../review/review.js';
import { labelOf } from '../../schemes/public-key.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { FORCE, Output } from '../output.js';
import { READER } from '../reader.js';
import { PASSWORD, withSecretKey } from '../secrets.js';
import { wrote } from '../show.js';
import { confirm, print, YES } from '../terminal.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

export const sign: Command = {
  operand: '<approval>',
  options: {
    keystore: { value: 'file', help: 'Your keystore', required: true },
    ...TRUST,
    ...PASSWORD,
    ...YES,
    out: { value: 'file', help: 'Write here, instead of updating the approval' },
    ...FORCE,
    ...READER,
  },
  example: 'oms sign approval.json --keystore clerk.keystore.json --route route.json',
  async run(args) {
    const output = Output.of(args);
    const trust = readTrust(args);
    const approval = withTrustedNames(load('approval', args.file, trust.route), trust.route);
    const { review, shown, trust: informed } = await reviewOf(args, approval, trust);
    const keystore = load('keystore', args.get('keystore'));

    print(process.stderr, [...shown.lines, '']);
    ensureSignable(approval, review, keystore.certifiedKey);
    await confirm(args, `Sign this as step ${approval.step} of ${approval.route.steps.length}?`);
    const signed = await withSecretKey(args, keystore, (key) => signApproval(approval, key));
    output.save(signed);

    const after = reviewApproval(signed, informed);
    return wrote(
      { json: after, lines: [`Signed by ${labelOf(keystore.certifiedKey)}.`, after.summary] },
      output.path,
    );
  },
};
