import { deployRegistry } from '../../chain/registry/open.js';
import { sharedAddresses } from '../../base/shared.js';
import { columns, type Command } from '../command.js';
import { loadParams } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING } from '../network.js';
import { progress } from '../terminal.js';

export const deploy: Command = {
  options: {
    params: { value: 'file', help: 'Instead, deploy a new registry for these parameters' },
    ...SENDING,
  },
  example: 'oms deploy --rpc http://127.0.0.1:8545',
  async run(args) {
    const own = loadParams(args);
    const provider = await openChain(args);
    const wallet = await openWallet(args, provider);
    const { onTransaction, ...options } = chainOptions(args);
    const transactions: string[] = [];
    const watched = {
      ...options,
      onTransaction(hash: `0x${string}`) {
        transactions.push(hash);
        onTransaction?.(hash);
      },
    };
    progress('Deploying').onProgress?.(0, 1);
    const { address, params } = await (own
      ? deployRegistry(wallet, own, watched)
      : deployRegistry(wallet, watched));
    const facts = {
      ...(own ? { registry: address } : sharedAddresses),
      chainId: String((await provider.getNetwork()).chainId),
      paramsId: params.id,
    };
    return {
      json: { ...facts, transactions },
      lines: [
        transactions.length > 0 ? 'Deployed.' : 'They were already there.',
        ...columns(Object.entries(facts)),
      ],
    };
  },
};
