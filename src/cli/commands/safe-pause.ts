import { pauseSafe } from '../../chain/safe/guardian.js';
import { ensureSecond } from '../../chain/safe/module.js';
import type { Command } from '../command.js';
import { chainOptions, openWallet, SENDING, sent } from '../network.js';
import { openSafe, SAFE } from '../owners.js';
import { confirm, YES } from '../terminal.js';

export const safePause: Command = {
  options: { ...SAFE, ...SENDING, ...YES },
  example: 'oms safe pause --safe 0x…',
  async run(args) {
    const { safe, provider } = await openSafe(args);
    const rules = await safe.rules();
    ensureSecond(rules, 'a pause');
    const wallet = await openWallet(args, provider);
    if (!rules.isPaused)
      await confirm(args, `Pause the routes of the Safe ${safe.address}?`, [
        "No approval can then be queued or executed. Only the owners' restart ends a pause, and it voids every outstanding approval.",
      ]);
    const receipt = await pauseSafe(wallet, safe.address, chainOptions(args));
    const { json, lines } = sent(
      receipt ? [receipt] : [],
      { safe: safe.address, isPaused: true },
      `The module ${receipt ? 'is' : 'was already'} paused.`,
    );
    return {
      json,
      lines: [
        ...lines,
        ...rules.otherModules.map(
          (module) =>
            `Warning: The Safe's other module ${module} is not paused, and can still move everything.`,
        ),
        'The owners end the pause with oms safe restart. If a route is stolen, give it --route, to replace that route in the same transaction.',
      ],
    };
  },
};
