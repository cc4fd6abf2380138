import { ensure } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import { readTypedCall, readWei } from '../../files/typed-call.js';
import { withBook } from '../../review/book.js';
import { FROM, openAccount, REQUEST, saveRequest, termsFrom } from '../account.js';
import { addressFor } from '../book.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { Output } from '../output.js';
import { bookOn, loadAbis } from '../reader.js';

export const call: Command = {
  operand: '<target> [<function or calldata> <argument>...]',
  options: {
    ...FROM,
    route: { value: 'file', help: 'Who is to sign: its main route', required: true },
    value: { value: 'amount', help: 'The native coin to send: wei, or with a unit, as in 1.5ether' },
    memo: { value: 'text', help: 'What it is for. It is signed, and is public once executed' },
    ...REQUEST,
  },
  example: "oms call 0x… 'setFee(uint256)' 30 --from 0x… --route route.json --out call.json",
  async run(args) {
    const [target = '', ...words] = args.operands;
    ensure(
      words.length > 0 || args.flag('value'),
      'INVALID_ARGUMENT',
      "Say what to do, with a function such as 'setFee(uint256)', or with --value.",
    );
    const value = readWei(args.optional('value') ?? '0', '--value');
    const output = Output.of(
      args,
      ['route', 'abi', 'known-route', 'book'].flatMap((option) => args.all(option)),
    );
    const route = load('route', args.get('route'));
    const { account, provider, connection } = await openAccount(args);
    const book = await bookOn(args, account);
    const to = readAddressOn(account.chainId, addressFor(book, target, 'The target'), 'The target');
    const inBook = withBook({}, book, `${account.chainId}`).bookFunctions?.get(to)?.values() ?? [];
    const known = args.flag('abi') ? loadAbis(args) : [...inBook].flat();
    const { data, method } = readTypedCall(words, known, account.chainId);
    const approval = await account.requestCalls(
      route,
      [{ to, value, data }],
      await termsFrom(connection, args),
    );
    return saveRequest(args, output, provider, approval, { account, method });
  },
};
