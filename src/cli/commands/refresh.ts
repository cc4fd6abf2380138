import type { Command } from '../command.js';
import { load } from '../input.js';
import { registryWithWallet, SENDING, sent } from '../network.js';
import { REGISTRY } from '../options.js';
import { progress } from '../terminal.js';

export const refresh: Command = {
  operand: '<route>',
  options: { ...REGISTRY, ...SENDING },
  example: 'oms refresh route.json --rpc http://127.0.0.1:8545',
  async run(args) {
    const route = load('route', args.file);
    const { registry } = await registryWithWallet(args, route.params);
    progress('Refreshing').onProgress?.(0, 1);
    return sent(
      [await registry.refreshRoute(route)],
      { routeId: route.id },
      `Route ${route.id} verifies at its flat price.`,
    );
  },
};
