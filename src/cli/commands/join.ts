import type { Command } from '../command.js';
import { accountIn, connectLink, ensureConfirmed, showAccount } from '../inbox.js';

export const join: Command = {
  options: {
    account: {
      value: 'address',
      help: "Confirm the link's Safe or executor, as your team has told it to you",
    },
    'chain-id': { value: 'number', help: "The account's chain" },
  },
  example: 'oms join --account 0x5FbDB2315678afecb367f032d93F642f64180aa3 --chain-id 1',
  async run(args) {
    const given = accountIn(args);
    const inbox = await connectLink();
    if (given) inbox.confirmAccount(given);
    const { team, name, account } = ensureConfirmed(inbox);
    return {
      json: { team, name, account },
      lines: [
        `You are ${name} of ${team}.`,
        account ? `The team's account is ${showAccount(account)}.` : 'Your link names no account.',
      ],
    };
  },
};
