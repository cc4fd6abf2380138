import type { Command } from '../command.js';
import { load } from '../input.js';
import { registryWithWallet, SENDING, sent } from '../network.js';
import { REGISTRY } from '../options.js';
import { progress } from '../terminal.js';

export const publish: Command = {
  operand: '<route>',
  options: { ...REGISTRY, ...SENDING },
  example: 'oms publish route.json --rpc http://127.0.0.1:8545',
  async run(args) {
    const route = load('route', args.file);
    const { registry } = await registryWithWallet(args, route.params);
    const publishing = progress('Publishing');
    publishing.onProgress?.(0, 1);
    const receipts = await registry.publishRoute(route, publishing);
    return sent(
      receipts,
      { routeId: route.id },
      `Route ${route.id} ${receipts.length > 0 ? 'is now' : 'was already'} published.`,
    );
  },
};
