import type { Command } from '../command.js';
import { openInbox } from '../inbox.js';
import { FORCE, Output } from '../output.js';
import { wrote } from '../show.js';

export const history: Command = {
  options: {
    out: { value: 'file', help: 'Where to write the CSV', required: true },
    ledger: { help: 'Write a row for each payment that the chain shows, for an accountant' },
    ...FORCE,
  },
  example: 'oms history --out history.csv',
  async run(args) {
    const output = Output.of(args);
    const inbox = await openInbox();
    output.write(await (args.flag('ledger') ? inbox.ledger() : inbox.history()));
    return wrote({ json: { team: inbox.team }, lines: [] }, output.path);
  },
};
