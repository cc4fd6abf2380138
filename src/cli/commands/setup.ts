import { setup as makeParams } from '../../schemes/params.js';
import type { Command } from '../command.js';
import { FORCE, Output } from '../output.js';
import { showParams, wrote } from '../show.js';

export const setup: Command = {
  options: { out: { value: 'file', help: 'Where to write them', required: true }, ...FORCE },
  example: 'oms setup --out params.json',
  run(args) {
    const output = Output.of(args);
    const params = makeParams();
    output.save(params);
    return wrote(showParams(params), output.path);
  },
};
