import { existsSync } from 'node:fs';
import type { Provider } from 'ethers';
import type { Approval } from '../../approval/approval.js';
import { ensureSecond } from '../../chain/safe/module.js';
import type { QueuedApproval } from '../../chain/safe/queue.js';
import { ensure } from '../../base/errors.js';
import { cancelApproval, ensureCancellable } from '../../chain/lifecycle/cancel.js';
import { requestCancellation } from '../../requests/contract.js';
import { safeOf } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import { readRequest, type Reading } from '../../review/reading.js';
import { holding } from '../../review/sources.js';
import { usageError, type Args, type Command, type Result } from '../command.js';
import { fetchOperand } from '../inbox.js';
import { load } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING, sent } from '../network.js';
import { FORCE, Output } from '../output.js';
import { NAMES, openSafe, routeFiles, saveForOwners } from '../owners.js';
import { readQueued, showQueue } from '../queued.js';
import { ABIS, factsFrom } from '../reader.js';
import { readingLines, recapLines, wrote } from '../show.js';
import { confirm, print, YES } from '../terminal.js';

/** The queued entry that the operand names, or the only one. */
async function pickQueued(args: Args) {
  const { safe, provider, connection } = await openSafe(args);
  ensureSecond(await safe.rules(), 'a queue');
  const queue = await safe.queued();
  const wanted = args.file.toLowerCase();
  const named = queue.filter(({ digest, nonce }) => digest.startsWith(wanted) || String(nonce) === wanted);
  const [entry] = named;
  if (entry && named.length === 1) return { entry, provider };
  print(process.stderr, (await showQueue(args, provider, queue, await connection.now())).lines);
  ensure(
    entry,
    'NOT_EXECUTABLE',
    'No such approval is queued. It may have been executed, cancelled or voided.',
  );
  throw usageError(
    `Say which, by the start of its digest. To stop all at once: oms safe pause --safe ${safe.address}`,
  );
}

async function fromWallet(
  args: Args,
  provider: Provider,
  target: Approval | QueuedApproval,
  reading: Reading,
): Promise<Result> {
  const isForSafe = 'queuedAt' in target || safeOf(target);
  ensure(
    args.flag('wallet') || process.env.OMS_WALLET_KEY,
    'INVALID_ARGUMENT',
    `Give the wallet of ${isForSafe ? 'an owner, a guardian or ' : ''}a key's controller, with --wallet or OMS_WALLET_KEY, or --out to write what ${isForSafe ? 'others must run' : 'the route must sign'}.`,
  );
  const wallet = await openWallet(args, provider);
  await confirm(args, 'Cancel this for good?', recapLines(reading));
  return sent(
    [await cancelApproval(wallet, target, chainOptions(args))],
    { state: 'cancelled' },
    'It is cancelled.',
  );
}

export const cancel: Command = {
  operand: '[<approval, id or digest>]',
  options: {
    safe: {
      value: 'address',
      help: "Cancel what is queued at this Safe, with no file. If there are several, give the start of one's digest",
    },
    out: {
      value: 'file',
      help: "Send nothing, and write what a Safe's owners must run, or else what the route must sign",
    },
    'by-route': {
      help: 'With --out: have the route sign it, even for a Safe',
    },
    ...FORCE,
    ...SENDING,
    ...NAMES,
    ...ABIS,
    ...YES,
  },
  example: 'oms cancel approval.json --out cancel.json',
  async run(args) {
    ensure(args.flag('out') || !args.flag('by-route'), 'INVALID_ARGUMENT', '--by-route goes with --out.');
    const output = args.flag('out') ? Output.of(args, [args.file, ...routeFiles(args)]) : undefined;
    ensure(
      args.file || args.flag('safe'),
      'INVALID_ARGUMENT',
      'Give an approval, or --safe for what is queued there.',
    );
    const isQueued = args.flag('safe') && /^(0x[\da-f]*|\d*)$/i.test(args.file) && !existsSync(args.file);
    const queued = isQueued ? await pickQueued(args) : undefined;
    if (queued && !queued.entry.request) {
      ensure(
        !output,
        'INVALID_ARGUMENT',
        'Its calls could not be read. Cancel it from a wallet, without --out.',
      );
      const unread = await readQueued(args, queued.provider, queued.entry);
      return fromWallet(args, queued.provider, queued.entry, unread);
    }
    const approval =
      queued?.entry.request ?? (await fetchOperand(args))?.item.approval ?? load('approval', args.file);
    const provider = await openChain(args, chainIdsOf(approval));
    await ensureCancellable(provider, approval, chainOptions(args));
    const facts = await factsFrom(provider, args, approval);
    const reading = readRequest(approval, facts);
    print(process.stderr, readingLines(reading));

    if (!output) return fromWallet(args, provider, approval, reading);
    const safe = safeOf(approval);
    if (safe && !args.flag('by-route'))
      return saveForOwners(
        output,
        await (await openSafe(args, safe)).safe.owners.cancelApproval(approval),
        holding([approval], facts),
      );
    const cancellation = requestCancellation(approval);
    output.save(cancellation);
    const lines = [
      'Nothing has changed yet: the route signs this like any approval, and then oms execute sends it.',
    ];
    return wrote({ json: { digest: cancellation.digest }, lines }, output.path);
  },
};
