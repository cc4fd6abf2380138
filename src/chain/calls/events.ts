/**
 * From logs to effects. A contract may log anything, so a log counts only as being about the contract that
 * emitted it. The exceptions are the node's own logs of the native coin, and Permit2, whose code is known.
 */
import { AbiCoder, getAddress, id, toBeHex } from 'ethers';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { PERMIT2 } from '../../requests/permit.js';
import type { Effect, Power } from '../../review/outcome.js';

/** Where `traceTransfers` logs the native coin, and where the protocol itself does once EIP-7708 is active. */
const [TRACED, PROTOCOL] = [`0x${'e'.repeat(40)}`, `0x${'f'.repeat(39)}e`];

/** In lower case. */
export interface EventLog {
  readonly address: string;
  readonly topics: readonly string[];
  readonly data: string;
}

/** The token is the zero address for the native coin. */
export interface Movement {
  readonly kind: 'movement';
  readonly token: Hex;
  readonly from: Hex;
  readonly to: Hex;
  readonly amount: bigint;
}

/** An event's fields by their place. Versions of a contract differ in how many of the first they index. */
interface Fields {
  readonly emitter: Hex;
  readonly log: EventLog;
  readonly number: (place: number) => bigint;
  readonly address: (place: number) => Hex;
}

type Reader = (fields: Fields) => (Effect | Movement)[];

/** ERC-721 has ERC-20's signatures, and indexes the third field too. */
const isNft = ({ topics }: EventLog) => topics.length === 4;

const power =
  (name: Power, place: number): Reader =>
  ({ emitter, address }) => [{ kind: 'power', power: name, contract: emitter, account: address(place) }];

const role =
  (name: Power): Reader =>
  ({ emitter, address, number }) => [
    { kind: 'power', power: name, contract: emitter, account: address(1), role: number(0) },
  ];

const READERS: Record<string, Reader> = {
  'Transfer(address,address,uint256)'({ emitter: token, log, address, number }) {
    const [from, to] = [address(0), address(1)];
    if (isNft(log)) return [{ kind: 'item', token, from, to, id: number(2), count: 1n }];
    const isCoin = log.address === TRACED || log.address === PROTOCOL;
    return [{ kind: 'movement', token: isCoin ? ZERO_ADDRESS : token, from, to, amount: number(2) }];
  },
  // Wrapped ether logs these two in place of a transfer from or to the zero address.
  'Deposit(address,uint256)': ({ emitter: token, address, number }) => [
    { kind: 'movement', token, from: ZERO_ADDRESS, to: address(0), amount: number(1) },
  ],
  'Withdrawal(address,uint256)': ({ emitter: token, address, number }) => [
    { kind: 'movement', token, from: address(0), to: ZERO_ADDRESS, amount: number(1) },
  ],
  'TransferSingle(address,address,address,uint256,uint256)': ({ emitter: token, address, number }) => [
    { kind: 'item', token, from: address(1), to: address(2), id: number(3), count: number(4) },
  ],
  'TransferBatch(address,address,address,uint256[],uint256[])'({ emitter: token, log, address }) {
    const [ids, counts] = AbiCoder.defaultAbiCoder().decode(['uint256[]', 'uint256[]'], log.data);
    const [from, to] = [address(1), address(2)];
    return [...(ids as bigint[])].map((item, i) => {
      return { kind: 'item', token, from, to, id: item, count: (counts as bigint[])[i] ?? 0n };
    });
  },
  'Approval(address,address,uint256)'({ emitter: token, log, address, number }) {
    const [owner, spender] = [address(0), address(1)];
    if (!isNft(log)) return [{ kind: 'allowance', token, owner, spender, amount: number(2) }];
    // Many NFTs log that nobody is approved on every transfer.
    return spender === ZERO_ADDRESS ? [] : [{ kind: 'itemAllowance', token, owner, spender, id: number(2) }];
  },
  'Approval(address,address,address,uint160,uint48)': ({ emitter, address, number }) =>
    emitter === PERMIT2
      ? [
          {
            kind: 'permit2Allowance',
            owner: address(0),
            token: address(1),
            spender: address(2),
            amount: number(3),
          },
        ]
      : [],
  'ApprovalForAll(address,address,bool)': ({ emitter: token, address, number }) => [
    { kind: 'operator', token, owner: address(0), spender: address(1), isAllowed: number(2) !== 0n },
  ],
  'OwnershipTransferred(address,address)': power('owner', 1),
  'OwnershipTransferStarted(address,address)': power('nextOwner', 1),
  'AdminChanged(address,address)': power('admin', 1),
  'Upgraded(address)': power('implementation', 0),
  'BeaconUpgraded(address)': power('beacon', 0),
  'RoleGranted(bytes32,address,address)': role('role'),
  'RoleRevoked(bytes32,address,address)': role('lostRole'),
  'RoleGranted(uint64,address,uint32,uint48,bool)': role('role'),
  'RoleRevoked(uint64,address)': role('lostRole'),
  'AddedOwner(address)': power('safeOwner', 0),
  'RemovedOwner(address)': power('lostSafeOwner', 0),
  'EnabledModule(address)': power('safeModule', 0),
};

const BY_TOPIC = new Map(Object.entries(READERS).map(([signature, read]) => [id(signature), read]));

function readLog(log: EventLog): (Effect | Movement)[] {
  const [topic = '', ...indexed] = log.topics;
  const words = [...indexed, ...(log.data.slice(2).match(/.{64}/g) ?? []).map((word) => `0x${word}`)];
  const number = (place: number) => BigInt(words[place] ?? 'missing');
  const address = (place: number) => getAddress(toBeHex(number(place), 20)) as Hex;
  try {
    return BY_TOPIC.get(topic)?.({ emitter: getAddress(log.address) as Hex, log, number, address }) ?? [];
  } catch {
    // It only borrows a known event's name, and must not hide what the other logs say.
    return [];
  }
}

export function readLogs(logs: readonly EventLog[]): (Effect | Movement)[] {
  // A node that gives both kinds of log would have each payment counted twice.
  const isTraceSpare = logs.some(({ address }) => address === PROTOCOL);
  return logs.filter(({ address }) => !(isTraceSpare && address === TRACED)).flatMap(readLog);
}
