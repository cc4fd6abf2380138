import type { Command } from '../command.js';

export interface Entry {
  readonly summary: string;
  /** A command loads on demand, so that help needs none, and a signer never waits for the chain client. */
  readonly load: () => Promise<Command>;
}

const entry = (summary: string, load: Entry['load']): Entry => ({ summary, load });

/** Every command, by the task that it serves, in the order of the help. */
export const TASKS: Record<string, Record<string, Entry>> = {
  'Form a team': {
    keygen: entry(
      'Make a key: a keystore to keep, and a public file to share',
      async () => (await import('./keygen.js')).keygen,
    ),
    backup: entry("Show a key's 24-word recovery phrase", async () => (await import('./backup.js')).backup),
    restore: entry(
      'Bring a key back from its recovery phrase, under a new password',
      async () => (await import('./restore.js')).restore,
    ),
    route: entry(
      'Put public keys in their signing order, alone or as quorums',
      async () => (await import('./route.js')).route,
    ),
  },
  'Pay from a Safe': {
    pay: entry(
      'Start a payment from a Safe or an executor, after checking that it would work',
      async () => (await import('./pay.js')).pay,
    ),
    sign: entry(
      'Show an approval, ask, and add your signature to it',
      async () => (await import('./sign.js')).sign,
    ),
    status: entry(
      'Say whether an approval is pending, ready, executed, cancelled, expired or dead',
      async () => (await import('./status.js')).status,
    ),
    queue: entry(
      'Start the wait of a finished approval, if its Safe has one',
      async () => (await import('./execute.js')).queue,
    ),
    execute: entry(
      'Show a finished approval, simulate it, ask, and send it',
      async () => (await import('./execute.js')).execute,
    ),
    cancel: entry(
      'Cancel an approval, or write what others must run to do so',
      async () => (await import('./cancel.js')).cancel,
    ),
    'safe pause': entry(
      "Stop all of a Safe's routes at once, as any one owner or guardian",
      async () => (await import('./safe-pause.js')).safePause,
    ),
  },
  'Pass approvals through an inbox': {
    join: entry(
      'Show your team and its account, or confirm a new account',
      async () => (await import('./join.js')).join,
    ),
    send: entry(
      'Send an approval, or share a public key or a route',
      async () => (await import('./send.js')).send,
    ),
    inbox: entry('List what is waiting for you', async () => (await import('./inbox.js')).inbox),
    fetch: entry(
      'Save an approval, a key or a route as a file',
      async () => (await import('./fetch.js')).fetch,
    ),
    decline: entry('Tell the team that you will not sign', async () => (await import('./advice.js')).decline),
    withdraw: entry(
      "Take back your own request, or as an admin anyone's",
      async () => (await import('./advice.js')).withdraw,
    ),
    remove: entry(
      "Revoke a person's link, and list where their key still signs",
      async () => (await import('./remove.js')).remove,
    ),
    book: entry(
      "Show the team's book of names, or start a new edition",
      async () => (await import('./book.js')).book,
    ),
    alerts: entry(
      "List what the inbox has noticed on the team's account",
      async () => (await import('./alerts.js')).alerts,
    ),
    history: entry(
      "Export the team's history, or its ledger, as CSV",
      async () => (await import('./history.js')).history,
    ),
  },
  'Set up a Safe': {
    'safe add': entry(
      "Write what a Safe's owners run once, to add the module",
      async () => (await import('./safe.js')).safeAdd,
    ),
    'safe show': entry(
      "Show a Safe's rules, and what is queued",
      async () => (await import('./safe-show.js')).safeShow,
    ),
    'safe limit': entry(
      'Write a limit, up to which a lighter route may transfer',
      async () => (await import('./safe-rules.js')).safeLimit,
    ),
    'safe delay': entry(
      "Write how long the main route's approvals must wait",
      async () => (await import('./safe-rules.js')).safeDelay,
    ),
    'safe guardians': entry(
      'Write a change in who may cancel and pause',
      async () => (await import('./safe-rules.js')).safeGuardians,
    ),
    'safe payees': entry(
      'Write a change in whom lighter routes may pay',
      async () => (await import('./safe-rules.js')).safePayees,
    ),
    'safe submitters': entry(
      'Write a change in who may submit approvals',
      async () => (await import('./safe-rules.js')).safeSubmitters,
    ),
    'safe replace': entry(
      'Write a change of route, and show who joins and who leaves',
      async () => (await import('./safe.js')).safeReplace,
    ),
    'safe restart': entry(
      'Write what ends a pause, voids every approval, and removes whoever is at fault',
      async () => (await import('./safe.js')).safeRestart,
    ),
    'safe upgrade': entry(
      'Write what moves a Safe from the first module to the second',
      async () => (await import('./safe.js')).safeUpgrade,
    ),
    'safe disable': entry(
      'Write what switches the module off',
      async () => (await import('./safe.js')).safeDisable,
    ),
  },
  'Put a contract under a route': {
    executor: entry(
      'Deploy an executor, which can own a contract for a route. Safe to repeat',
      async () => (await import('./executor.js')).executor,
    ),
    call: entry(
      'Start a call from an executor or a Safe, after checking that it would work',
      async () => (await import('./call.js')).call,
    ),
    'executor show': entry(
      "Show an executor's two routes",
      async () => (await import('./executor.js')).executorShow,
    ),
    'executor replace': entry(
      "Start a change of an executor's main or recovery route",
      async () => (await import('./executor.js')).executorReplace,
    ),
  },
  'Approve anything else': {
    request: entry(
      'Start an approval that nobody has signed',
      async () => (await import('./request.js')).request,
    ),
    inspect: entry(
      'Check any of our files, and show what it holds',
      async () => (await import('./inspect.js')).inspect,
    ),
    verify: entry(
      'Check that a route that you trust has approved. With --rpc, also ask the registry',
      async () => (await import('./verify.js')).verify,
    ),
    fold: entry(
      'Fold finished approvals into one batch, which costs far less gas',
      async () => (await import('./fold.js')).fold,
    ),
    calldata: entry(
      'Print a finished signature as contracts take it',
      async () => (await import('./calldata.js')).calldata,
    ),
  },
  'Keep the registry': {
    deploy: entry(
      'Put the shared contracts on a chain, unless they are there. Safe to repeat',
      async () => (await import('./deploy.js')).deploy,
    ),
    publish: entry(
      'Register a route and any of its keys that are missing. Safe to repeat',
      async () => (await import('./publish.js')).publish,
    ),
    revoke: entry(
      "Revoke a key for good, from its controller's wallet",
      async () => (await import('./revoke.js')).revoke,
    ),
    refresh: entry(
      "Bring a route back to its flat price, after another key's revocation",
      async () => (await import('./refresh.js')).refresh,
    ),
  },
  'Run the page and the inbox': {
    web: entry('Serve the approval page, to this machine only', async () => (await import('./web.js')).web),
    serve: entry(
      'Serve an inbox and its page, so that nobody passes files',
      async () => (await import('./serve.js')).serve,
    ),
    invite: entry(
      'Give a member their secret link to an inbox, or revoke it',
      async () => (await import('./invite.js')).invite,
    ),
  },
  'Make parameters of your own': {
    setup: entry(
      'Make parameters on this machine, which every signer must then trust',
      async () => (await import('./setup.js')).setup,
    ),
    'ceremony start': entry(
      'Start a setup that no single member can abuse',
      async () => (await import('./ceremony.js')).ceremonyStart,
    ),
    'ceremony contribute': entry(
      'Check a transcript, and add your share to it',
      async () => (await import('./ceremony.js')).ceremonyContribute,
    ),
    'ceremony verify': entry(
      'Check a transcript, and that it holds your receipt',
      async () => (await import('./ceremony.js')).ceremonyVerify,
    ),
    'ceremony finish': entry(
      'Check a transcript, and sum it to parameters',
      async () => (await import('./ceremony.js')).ceremonyFinish,
    ),
  },
};
