import { ensure, OrderedMultisigError } from '../../base/errors.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { registryWithWallet, SENDING, sent } from '../network.js';
import { REGISTRY } from '../options.js';
import { showKey } from '../show.js';
import { confirm, print, progress, YES } from '../terminal.js';

export const revoke: Command = {
  operand: '<public key>',
  options: { ...REGISTRY, ...SENDING, ...YES },
  example: 'oms revoke clerk.pub.json --rpc http://127.0.0.1:8545',
  async run(args) {
    const key = load('key', args.file);
    const { registry, sender } = await registryWithWallet(args, key.params);
    if ((await registry.keyStatus(key)) === 'revoked')
      return sent([], { keyId: key.id }, `Key ${key.id} was already revoked.`);

    ensure(
      sender === key.controller,
      'INVALID_ARGUMENT',
      `Only its controller, ${key.controller}, may revoke this key, and the wallet is ${sender}.`,
    );
    print(process.stderr, [...showKey(key).lines, '']);
    await confirm(
      args,
      'Revoke this key, and stop every approval that it signed and every route that needs it? This cannot be undone.',
    );
    progress('Revoking').onProgress?.(0, 1);
    // A key that is not there yet could be registered by anyone, later.
    const registered = await registry.registerKey(key);
    const revoked = await registry.revokeKey(key).catch((error: unknown) => {
      if (!(error instanceof OrderedMultisigError)) throw error;
      throw new OrderedMultisigError(
        error.code,
        `${error.message} Treat the key as still active, and run this command again.`,
      );
    });
    return sent(
      registered ? [registered, revoked] : [revoked],
      { keyId: key.id },
      `Key ${key.id} is revoked in this registry.`,
    );
  },
};
