/** What a transaction's input and logs show of the calls that an account made in it. */
import { AbiCoder, dataSlice, getAddress, id } from 'ethers';
import { ZERO_ADDRESS } from '../../../curve/address.js';
import type { Hex } from '../../../curve/bytes.js';
import { transferCall, type Calls, type SafeCall } from '../../../requests/calls.js';
import { moduleVersionAt } from '../../../requests/safe.js';
import type { TeamAccount } from '../../../requests/team-account.js';
import { openTransaction } from '../../../review/multi-send.js';
import type { MinedLog } from './blocks.js';
import {
  addressIn,
  CALLS,
  contractsOf,
  decodeCalls,
  memoIn,
  unlessRefused,
  USED,
  wordsOf,
  type Followed,
} from './events.js';

const TRANSFER = id('Transfer(address,address,uint256)');
const EXECUTED = id('Executed(bytes32,uint256,string)');
const APPROVAL = '(uint256,uint256,bytes)';
/** By selector, the arguments before the calls: a module's `execute`, and an executor's. */
const EXECUTE = new Map([
  [id(`execute(bytes32,${CALLS},string,${APPROVAL})`).slice(0, 10), ['bytes32']],
  [id(`execute(${CALLS},string,${APPROVAL})`).slice(0, 10), []],
]);
/** In hex digits, with the `0x`: a signature's three points. On a route with quorums, its signers follow. */
const POINTS = 2 + 3 * 256;

// A Safe logs one of these four after each transaction, whether of its owners or of a module.
const OWNERS_RAN = id('ExecutionSuccess(bytes32,uint256)');
const OWNERS_FAILED = id('ExecutionFailure(bytes32,uint256)');
const MODULE_RAN = id('ExecutionFromModuleSuccess(address)');
const MODULE_FAILED = id('ExecutionFromModuleFailure(address)');
export const SAFE_TOPICS = [OWNERS_RAN, OWNERS_FAILED, MODULE_RAN];

const OPERATION = 'address,uint256,bytes,uint8';
const SAFE_TX = `${OPERATION},uint256,uint256,uint256,address,address`;
const EXEC_TRANSACTION = id(`execTransaction(${SAFE_TX},bytes)`).slice(0, 10);
// A `SafeL2` also logs one of these two before each.
const OWNERS_BEGAN = id(`SafeMultiSigTransaction(${SAFE_TX},bytes,bytes)`);
const MODULE_BEGAN = id(`SafeModuleTransaction(address,${OPERATION})`);

/** Each part is empty if the endpoint no longer has it. */
export interface Receipt {
  readonly logs: readonly MinedLog[];
  readonly sent: { readonly from: string; readonly to?: string | null; readonly input: string } | undefined;
}

export async function readReceipt({ connection }: Followed, transaction: Hex): Promise<Receipt> {
  const receipt = await connection
    .ask(() => connection.provider.getTransactionReceipt(transaction))
    .catch(unlessRefused);
  if (!receipt) return { logs: [], sent: undefined };
  const sent = await connection
    .ask(async () => connection.rpc('eth_getTransactionByHash', [transaction]))
    .catch(unlessRefused);
  return { logs: receipt.logs as unknown as MinedLog[], sent: (sent ?? undefined) as Receipt['sent'] };
}

/** Only a transaction straight to a contract shows what it was asked. Another contract may have changed that. */
const inputTo = ({ sent }: Receipt, contract: string) =>
  sent?.to?.toLowerCase() === contract.toLowerCase() ? sent.input : '0x';

function decode(types: readonly string[], data: string): unknown[] | undefined {
  try {
    return AbiCoder.defaultAbiCoder().decode(types, data).toArray(true) as unknown[];
  } catch {
    return undefined;
  }
}

/** The calls of the approval that this `ApprovalUsed` log is of, and the set of signers if its signature has one. */
export function sentApproval(receipt: Receipt, log: MinedLog): (Calls & { signers?: Hex }) | undefined {
  const first = receipt.logs.find(({ address, topics }) => address === log.address && topics[0] === USED);
  const input = inputTo(receipt, log.address);
  const before = first?.index === log.index && EXECUTE.get(input.slice(0, 10));
  const made = before && decodeCalls(dataSlice(input, 4), before);
  if (!made) return undefined;
  const approval = decode([...before, CALLS, 'bytes', APPROVAL], dataSlice(input, 4))?.at(-1);
  const signers = (approval as [bigint, bigint, string] | undefined)?.[2].slice(POINTS);
  return signers?.length === 64 ? { ...made, signers: `0x${signers}` } : made;
}

/** The memo that follows an `ApprovalUsed` log. Its data is an offset, a length, and the memo with its padding. */
export function loggedMemo({ logs }: Receipt, log: MinedLog): string {
  const next = logs.find(
    ({ index, address, topics }) =>
      index > log.index && address === log.address && [USED, EXECUTED].includes(topics[0] ?? ''),
  );
  return next?.topics[0] === EXECUTED ? memoIn(`0x${next.data.slice(2 + 128)}`).replace(/\0+$/, '') : '';
}

/** The owners of a Safe, or the address of a module. */
export type Maker = 'owners' | Hex;

/** What the Safe paid for the gas of its owners' transaction. It pays that even if the transaction fails. */
const refundIn = (log: MinedLog) => BigInt(wordsOf(log)[1] ?? 0);

/** Who, other than by an approval, made the Safe's transaction that this log ends. */
export function makerOf({ address: safe }: TeamAccount, log: MinedLog): Maker | undefined {
  const topic = log.address === safe && log.topics[0];
  if (topic === OWNERS_RAN || (topic === OWNERS_FAILED && refundIn(log) > 0n)) return 'owners';
  const [word] = topic === MODULE_RAN ? wordsOf(log) : [];
  return word && !moduleVersionAt(safe, addressIn(word)) ? addressIn(word) : undefined;
}

function transferOut({ address }: TeamAccount, log: MinedLog): SafeCall | undefined {
  if (log.topics[0] !== TRANSFER || log.topics.length !== 3 || log.data.length !== 66) return undefined;
  const [from, to, amount] = wordsOf(log) as [Hex, Hex, Hex];
  return addressIn(from) === address
    ? transferCall(log.address as Hex, addressIn(to), BigInt(amount))
    : undefined;
}

/**
 * The tokens that left the account in one execution, as calls. Executions can nest, and each transfer counts for one.
 * An executor's follow its approval's log. A Safe's come before the log that ends its call.
 *
 * @param log An `ApprovalUsed` log, or one that has a maker.
 */
export function loggedTokens(account: TeamAccount, { logs }: Receipt, log: MinedLog): SafeCall[] {
  const contracts: string[] = contractsOf(account);
  const [paid, outer, inner]: [SafeCall[], SafeCall[], SafeCall[]] = [[], [], []];
  const credit = (to: MinedLog | undefined, calls: SafeCall[]) =>
    to?.index === log.index && paid.push(...calls);
  let approval: MinedLog | undefined;
  for (const each of logs) {
    const transfer = transferOut(account, each);
    if (transfer && approval?.address === account.address) credit(approval, [transfer]);
    else if (transfer) inner.push(transfer);
    else if (each.topics[0] === USED && contracts.includes(each.address)) {
      approval = each;
      outer.push(...inner.splice(0));
    } else if (makerOf(account, each)) credit(each, [...outer.splice(0), ...inner.splice(0)]);
    else if (each.topics[0] === MODULE_RAN && each.address === account.address)
      credit(approval, inner.splice(0));
  }
  return paid;
}

/** The arguments of the Safe's transaction that this log ends, from its operation on. */
function argumentsOf(receipt: Receipt, log: MinedLog): unknown[] | undefined {
  const own = receipt.logs.filter(({ address }) => address === log.address);
  const ends = own.filter(({ topics }) => [...SAFE_TOPICS, MODULE_FAILED].includes(topics[0] ?? ''));
  const input = inputTo(receipt, log.address);
  if (input.startsWith(EXEC_TRANSACTION) && ends.at(-1)?.index === log.index)
    return decode(SAFE_TX.split(','), dataSlice(input, 4));
  const begun: MinedLog[] = [];
  for (const each of own.filter(({ index }) => index < log.index))
    if ([OWNERS_BEGAN, MODULE_BEGAN].includes(each.topics[0] ?? '')) begun.push(each);
    else if (ends.includes(each)) begun.pop();
  const start = begun.at(-1);
  return start?.topics[0] === MODULE_BEGAN
    ? decode(['address', ...OPERATION.split(',')], start.data)?.slice(1)
    : start && decode(SAFE_TX.split(','), start.data);
}

/**
 * The calls of the Safe's transaction that this log ends, with its refund for gas as one more.
 * It is not whole if it could not be read, or ran unknown code as the Safe.
 */
export function safeCalls(receipt: Receipt, log: MinedLog): { calls: SafeCall[]; isWhole: boolean } {
  const args = argumentsOf(receipt, log) as [Hex, bigint, string, bigint, ...unknown[]] | undefined;
  if (!args) return { calls: [], isWhole: false };
  const [to, value, data, operation] = args;
  const [gasToken, receiver] = args.slice(7) as (Hex | undefined)[];
  const operations =
    log.topics[0] === OWNERS_FAILED
      ? []
      : openTransaction(log.address as Hex, { to, value, data, isDelegate: operation !== 0n });
  const calls: SafeCall[] = operations.filter(({ isDelegate }) => !isDelegate);
  const isWhole = calls.length === operations.length;
  if (!gasToken || refundIn(log) === 0n) return { calls, isWhole };
  const payee = receiver === ZERO_ADDRESS ? receipt.sent && (getAddress(receipt.sent.from) as Hex) : receiver;
  return payee
    ? { calls: [...calls, transferCall(gasToken, payee, refundIn(log))], isWhole }
    : { calls, isWhole: false };
}
