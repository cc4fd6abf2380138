import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { Connection } from '../../chain/node/connection.js';
import { readRules } from '../../chain/safe/module.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { usageError, type Args, type Command, type Result } from '../command.js';
import { load } from '../input.js';
import { chainOptions, openChain, openWallet, registryOn, SENDING, sent } from '../network.js';
import { REGISTRY } from '../options.js';
import { FORCE, Output } from '../output.js';
import { NAMES, openSafe, routeFiles, saveForOwners } from '../owners.js';
import { showKey } from '../show.js';
import { confirm, print, progress, YES } from '../terminal.js';

async function isSafe(connection: Connection, { controller }: CertifiedKey): Promise<boolean> {
  try {
    await readRules(connection, controller);
    return true;
  } catch (error) {
    if (error instanceof OrderedMultisigError && error.code === 'NOT_A_SAFE') return false;
    throw error;
  }
}

async function forOwners(args: Args, key: CertifiedKey, output: Output): Promise<Result> {
  const { safe, factsOf } = await openSafe(args, key.controller);
  const batch = await safe.owners.revokeKey(key, { registry: args.optional('registry') });
  return saveForOwners(output, batch, await factsOf([]), {
    json: { keyId: key.id },
    lines: showKey(key).lines,
  });
}

export const revoke: Command = {
  operand: '<public key>',
  options: {
    out: { value: 'file', help: "If the key's controller is a Safe: write what its owners must run" },
    ...FORCE,
    ...NAMES,
    ...REGISTRY,
    ...SENDING,
    ...YES,
  },
  example: 'oms revoke clerk.pub.json --rpc http://127.0.0.1:8545',
  async run(args) {
    const output = args.flag('out') ? Output.of(args, [args.file, ...routeFiles(args)]) : undefined;
    const key = load('key', args.file);
    const provider = await openChain(args);
    if ((await (await registryOn(provider, args, key.params)).keyStatus(key)) === 'revoked')
      return sent([], { keyId: key.id }, `Key ${key.id} was already revoked.`);

    if (await isSafe(new Connection(provider, chainOptions(args)), key)) {
      if (output) return forOwners(args, key, output);
      throw usageError(
        `This key's controller is the Safe ${key.controller}. Pass --out <file> to write what its owners must run.`,
      );
    }
    ensure(
      !output,
      'NOT_A_SAFE',
      `--out is for a key whose controller is a Safe, and ${key.controller} is none on this chain. Revoke from the controller's wallet, without --out.`,
    );
    const wallet = await openWallet(args, provider);
    const [registry, sender] = [await registryOn(wallet, args, key.params), wallet.address];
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
