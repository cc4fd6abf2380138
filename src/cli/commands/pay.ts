import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import type { Payment } from '../../chain/calls/inputs.js';
import { byLightestRoute } from '../../chain/lifecycle/choose-route.js';
import { readAddressOn } from '../../curve/address.js';
import { decodePayments } from '../../files/payments.js';
import { decodeCalls } from '../../files/transaction-builder.js';
import { doubtsOf } from '../../review/book.js';
import type { Book } from '../../review/facts.js';
import {
  destinationOf,
  FROM,
  openAccount,
  OUT_OR_INBOX,
  REQUEST,
  saveRequest,
  termsFrom,
} from '../account.js';
import { addressFor, findRoute } from '../book.js';
import type { Args, Command } from '../command.js';
import { load, readWith } from '../input.js';
import { Output } from '../output.js';
import { readToken, readTypedAmount } from '../owners.js';
import { bookOn } from '../reader.js';
import { repeatWarnings } from '../repeats.js';
import { teamOf } from '../team.js';

function readPayments(
  args: Args,
  chainId: bigint,
  book: Book | undefined,
): { payments: readonly Payment[]; warnings: readonly string[] } {
  const decimalMark = args.optional('decimal-mark');
  ensure(
    decimalMark === undefined || decimalMark === '.' || decimalMark === ',',
    'INVALID_ARGUMENT',
    '--decimal-mark is a dot or a comma.',
  );
  const readOwnToken = () => readToken(args, chainId, (text) => addressFor(book, text, '--token'));
  if (args.flag('csv'))
    return readWith(args.get('csv'), (content) =>
      decodePayments(content, {
        token: book && args.flag('token') ? readOwnToken() : args.optional('token'),
        decimalMark,
        chainId,
        book,
      }),
    );
  const amount = readTypedAmount(args.get('amount'), decimalMark);
  return {
    payments: [
      {
        to: readAddressOn(chainId, addressFor(book, args.get('to'), '--to'), '--to'),
        amount,
        token: readOwnToken(),
      },
    ],
    warnings: [],
  };
}

export const pay: Command = {
  options: {
    ...FROM,
    route: {
      value: 'file',
      help: 'Who is to sign. The lightest route that may pay, unless given',
    },
    to: { value: 'address', help: "Whom to pay: an address, or a name in the team's book" },
    amount: { value: 'number', help: 'How much, in whole tokens, as in 250.00' },
    token: {
      value: 'address',
      help: 'The ERC-20 token, or its symbol in the book. The native coin unless given',
    },
    csv: { value: 'file', help: 'Or up to 250 payments, in the columns token_address, receiver and amount' },
    calls: { value: 'file', help: 'Or any calls, in a Transaction Builder file' },
    'decimal-mark': {
      value: 'mark',
      help: 'A dot or a comma, if an amount such as 1,250 could be read both ways',
    },
    memo: { value: 'text', help: 'What it is for. It is signed, and is public once paid' },
    ...REQUEST,
    ...OUT_OR_INBOX,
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
    const destination = await destinationOf(args, ['route', 'csv', 'calls', 'book']);
    const given = args.flag('route') ? load('route', args.get('route')) : undefined;
    const { account, provider, connection } = await openAccount(args);
    const { address, chainId } = account;
    const book = await bookOn(args, account);
    const built = args.flag('calls')
      ? readWith(args.get('calls'), (content) => decodeCalls(content, { chainId }))
      : undefined;
    const { payments, warnings = [] } = built
      ? { ...built, payments: [] }
      : readPayments(args, chainId, book);
    ensure(
      (built?.safe ?? address) === address,
      'INVALID_ARGUMENT',
      `The calls were written for another Safe, ${built?.safe}. To make them from ${address}, put that in the file's createdFromSafeAddress.`,
    );
    const options = await termsFrom(connection, args);
    const request = (route: Route) =>
      built
        ? account.requestCalls(route, built.calls, options)
        : account.requestPayments(route, payments, options);
    const approval = await (given
      ? request(given)
      : byLightestRoute(connection, account, (id) => findRoute(args, id, book), request));
    ensure(
      approval,
      'INVALID_ARGUMENT',
      'No route that may pay this was found. Give one as --route, or share it with oms send.',
    );
    return saveRequest(args, destination, provider, approval, {
      account,
      warnings: [...warnings, ...(book && !built ? doubtsOf(book) : [])],
      isBorrowed: !given,
      async check(facts) {
        const inbox = destination instanceof Output ? (await teamOf(args))?.inbox : destination;
        return repeatWarnings(inbox, approval, facts);
      },
    });
  },
};
