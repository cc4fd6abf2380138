/** What the link in `OMS_LINK` brings to a command: the team's account, and a relay of reads. Each is asked for once. */
import { OrderedMultisigError } from '../base/errors.js';
import type { Inbox } from '../inbox/client/inbox.js';
import type { Relay } from '../inbox/client/relay.js';
import { Transport } from '../inbox/client/transport.js';
import { ACCOUNT_MARK } from '../inbox/protocol.js';
import type { TeamAccount } from '../requests/team-account.js';
import { oncePerRun } from './command.js';
import { connectLink, ensureConfirmed } from './inbox.js';
import { print } from './terminal.js';

// A command that was given a file must not be held up for long by an inbox that is down.
const PATIENCE_MS = 5000;

export interface Team {
  readonly account: TeamAccount;
  /** Absent if it cannot be reached. */
  readonly inbox: Inbox | undefined;
}

/** For `catch`: says what a command goes on without. */
export const goOnWithout = (what: string) => (error: unknown) => {
  if (!(error instanceof OrderedMultisigError)) throw error;
  print(process.stderr, [`Warning: ${what} ${error.message}`]);
  return undefined;
};

export const teamOf = oncePerRun(async (): Promise<Team | undefined> => {
  const link = process.env.OMS_LINK;
  const account = link?.includes(ACCOUNT_MARK) ? new Transport(link).account : undefined;
  if (!account) return undefined;
  const inbox = await connectLink(PATIENCE_MS).catch(goOnWithout('The inbox was not asked.'));
  return { account, inbox: inbox && ensureConfirmed(inbox) };
});

/** The inbox's relay, if its operator has given it an endpoint for the team's chain. */
export const relayOf = oncePerRun(async (args): Promise<Relay | undefined> => {
  const relay = (await teamOf(args))?.inbox?.relay;
  const answers = await relay?.request({ method: 'eth_chainId' }).catch(() => undefined);
  if (!answers) return undefined;
  print(process.stderr, [
    "Note: You gave no endpoint, so all that is said of the chain is only the inbox's word. To check it, give --rpc or set OMS_RPC_URL.",
  ]);
  return relay;
});
