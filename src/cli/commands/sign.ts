import { signApproval, type Approval } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import type { InboxItem } from '../../inbox/client/items.js';
import { ensureSignable, reviewApproval, withTrustedNames, type Trust } from '../../review/review.js';
import { ensureWorthSigning } from '../../review/state.js';
import { labelOf } from '../../schemes/public-key.js';
import type { SecretKey } from '../../schemes/secret-key.js';
import type { Command } from '../command.js';
import { DESPITE, ensureNoOtherWithdrawal, fetchOperand, itemLines, labelLines } from '../inbox.js';
import { load } from '../input.js';
import { FORCE, Output } from '../output.js';
import { READER } from '../reader.js';
import { repeatWarnings } from '../repeats.js';
import { PASSWORD, withSecretKey } from '../secrets.js';
import { recapLines, wrote } from '../show.js';
import { confirm, print, YES } from '../terminal.js';
import { readTrust, reviewOf, TRUST, withPin } from '../trust.js';

/** `--yes` does not accept a new route: only naming it does. */
function ensureOpen({ routeChange, withdrawal, approval }: InboxItem, given: Trust): void {
  ensure(!withdrawal, 'CANCELLED', `${withdrawal?.member} has withdrawn it, so nothing was signed.`);
  ensure(
    !routeChange || given.routeId === approval.route.id,
    'ROUTE_CHANGED',
    'The route is not one that you have used with this inbox. Get its id from your team by another channel, and give it as --route-id.',
  );
}

export const sign: Command = {
  operand: '<approval or id>',
  options: {
    keystore: { value: 'file', help: 'Your keystore', required: true },
    ...TRUST,
    ...PASSWORD,
    ...YES,
    ...DESPITE,
    out: { value: 'file', help: 'Write here, instead of updating the file. With an id, write a copy' },
    ...FORCE,
    ...READER,
  },
  example: 'oms sign approval.json --keystore clerk.keystore.json --route route.json',
  async run(args) {
    const given = readTrust(args);
    const sent = await fetchOperand(args);
    const output = sent && !args.flag('out') ? undefined : Output.of(args);
    const approval = withTrustedNames(
      sent?.item.approval ?? load('approval', args.file, given.route),
      given.route,
    );
    const { review, shown, trust, state } = await reviewOf(args, approval, withPin(given, sent?.item));
    const keystore = load('keystore', args.get('keystore'));

    const labels = sent && !trust.facts?.book ? await labelLines(sent.inbox, approval.route) : [];
    const repeats = await repeatWarnings(sent?.inbox, approval, trust.facts);
    const warnings = repeats.map((text) => `Warning: ${text}`);
    print(process.stderr, [
      ...shown.lines,
      ...labels,
      ...itemLines(sent?.item, trust.facts),
      ...warnings,
      '',
    ]);
    ensureSignable(approval, review, keystore.certifiedKey);
    ensureWorthSigning(state);
    if (sent) ensureOpen(sent.item, given);
    ensureNoOtherWithdrawal(args, sent?.item);
    await confirm(
      args,
      `Sign this as step ${approval.step} of ${approval.route.steps.length}?`,
      recapLines(review.reading),
    );
    if (sent?.item.routeChange) sent.inbox.pin(approval.route);

    const despiteWithdrawal = args.flag('despite-withdrawal');
    const signWith = async (key: SecretKey): Promise<Approval> =>
      sent
        ? (await sent.inbox.sign(sent.item, key, { despiteWithdrawal })).approval
        : signApproval(approval, key);
    const signed = await withSecretKey(args, keystore, signWith);
    output?.save(signed);

    const after = reviewApproval(signed, trust);
    const result = {
      json: { ...after, id: sent?.item.id },
      lines: [`Signed by ${labelOf(keystore.certifiedKey)}.`, after.summary],
    };
    return output ? wrote(result, output.path) : result;
  },
};
