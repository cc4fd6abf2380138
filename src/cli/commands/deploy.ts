import { deployRegistry } from '../../chain/connect.js';
import { columns, type Command } from '../command.js';
import { load } from '../input.js';
import { chainOptions, openChain, openWallet, SENDING } from '../network.js';
import { progress } from '../terminal.js';

export const deploy: Command = {
  summary: 'Deploy a registry for a set of parameters',
  options: { params: { value: 'file', help: 'The parameters', required: true }, ...SENDING },
  example: 'oms deploy --params params.json --rpc http://127.0.0.1:8545',
  async run(args) {
    const params = load('params', args.get('params'));
    const provider = await openChain(args);
    const wallet = await openWallet(args, provider);
    progress('Deploying').onProgress?.(0, 1);
    const { address } = await deployRegistry(wallet, params, chainOptions(args));
    const json = {
      registry: address,
      chainId: String((await provider.getNetwork()).chainId),
      paramsId: params.id,
    };
    return { json, lines: ['Deployed.', ...columns(Object.entries(json))] };
  },
};
