import { ensure } from '../../base/errors.js';
import type { Payment } from '../../chain/calls/inputs.js';
import { readAddressOn } from '../../curve/address.js';
import { decodePayments } from '../../files/payments.js';
import { decodeCalls } from '../../files/transaction-builder.js';
import { FROM, openAccount, REQUEST, saveRequest, termsFrom } from '../account.js';
import type { Args, Command } from '../command.js';
import { load, readWith } from '../input.js';
import { Output } from '../output.js';
import { readToken, readTypedAmount, TOKEN } from '../owners.js';

function readPayments(
  args: Args,
  chainId: bigint,
): { payments: readonly Payment[]; warnings: readonly string[] } {
  const decimalMark = args.optional('decimal-mark');
  ensure(
    decimalMark === undefined || decimalMark === '.' || decimalMark === ',',
    'INVALID_ARGUMENT',
    '--decimal-mark is a dot or a comma.',
  );
  if (args.flag('csv'))
    return readWith(args.get('csv'), (content) =>
      decodePayments(content, { token: args.optional('token'), decimalMark, chainId }),
    );
  const amount = readTypedAmount(args.get('amount'), decimalMark);
  return {
    payments: [
      { to: readAddressOn(chainId, args.get('to'), '--to'), amount, token: readToken(args, chainId) },
    ],
    warnings: [],
  };
}

export const pay: Command = {
  options: {
    ...FROM,
    route: {
      value: 'file',
      help: 'Who is to sign: the main route, or one with a limit',
      required: true,
    },
    to: { value: 'address', help: 'Whom to pay' },
    amount: { value: 'number', help: 'How much, in whole tokens, as in 250.00' },
    ...TOKEN,
    csv: { value: 'file', help: 'Or up to 250 payments, in the columns token_address, receiver and amount' },
    calls: { value: 'file', help: 'Or any calls, in a Transaction Builder file' },
    'decimal-mark': {
      value: 'mark',
      help: 'A dot or a comma, if an amount such as 1,250 could be read both ways',
    },
    memo: { value: 'text', help: 'What it is for. It is signed, and is public once paid' },
    ...REQUEST,
  },
  example: 'oms pay --safe 0x… --route route.json --to 0x… --amount 250.00 --token 0x… --out approval.json',
  async run(args) {
    ensure(
      args.oneOf('to', 'csv', 'calls'),
      'INVALID_ARGUMENT',
      'Say what to pay, with --to and --amount, --csv or --calls.',
    );
    args.oneOf('amount', 'csv', 'calls');
    args.oneOf('token', 'calls');
    const output = Output.of(
      args,
      ['route', 'csv', 'calls'].flatMap((option) => args.all(option)),
    );
    const route = load('route', args.get('route'));
    const { account, provider, connection } = await openAccount(args);
    const { address, chainId } = account;
    const built = args.flag('calls')
      ? readWith(args.get('calls'), (content) => decodeCalls(content, { chainId }))
      : undefined;
    const { payments, warnings = [] } = built ? { ...built, payments: [] } : readPayments(args, chainId);
    ensure(
      (built?.safe ?? address) === address,
      'INVALID_ARGUMENT',
      `The calls were written for another Safe, ${built?.safe}. To make them from ${address}, put that in the file's createdFromSafeAddress.`,
    );
    const options = await termsFrom(connection, args);
    const approval = await (built
      ? account.requestCalls(route, built.calls, options)
      : account.requestPayments(route, payments, options));
    return saveRequest(args, output, provider, approval, { warnings, account });
  },
};
