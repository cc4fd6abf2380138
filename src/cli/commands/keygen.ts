import { keygen as makeKey } from '../../approval/keys.js';
import { readController } from '../../curve/address.js';
import { standardParams } from '../../schemes/params.js';
import type { Command } from '../command.js';
import { loadParams, PARAMS } from '../input.js';
import { KEY_FILES, saveKey } from '../key-files.js';

export const keygen: Command = {
  options: {
    controller: {
      value: 'address',
      help: 'Who may revoke the key on-chain. The zero address means nobody',
      required: true,
    },
    ...PARAMS,
    ...KEY_FILES,
  },
  example: 'oms keygen --name clerk --controller 0x… --out clerk',
  run: (args) =>
    saveKey(args, () =>
      makeKey(loadParams(args) ?? standardParams, {
        controller: readController(args.get('controller')),
        name: args.optional('name'),
      }),
    ),
};
