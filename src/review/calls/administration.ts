/** OpenZeppelin's administration, versions 4 and 5: each function with its sentence and its warning. */
import { id } from 'ethers/hash';
import { excerpt, quote } from '../../base/text.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import type { Facts } from '../facts.js';
import { warn, type Warning } from '../warning.js';
import { counted, listed, showAddress, showPeriod } from '../words.js';
import { selectorOf } from './encoding.js';
import { known, type AbiType, type Values } from './function.js';

const MAX_SELECTORS = 20;
const DEFAULT_ADMIN = `0x${'0'.repeat(64)}`;
const ROLES =
  'ADMIN BURNER CANCELLER EXECUTOR GUARDIAN MANAGER MINTER OPERATOR PAUSER PROPOSER TIMELOCK_ADMIN UPGRADER'
    .split(' ')
    .map((name) => `${name}_ROLE`);
/** An access manager numbers its roles. */
const NUMBERED_ROLES = new Map([
  [0n, 'ADMIN_ROLE (0)'],
  [2n ** 64n - 1n, 'PUBLIC_ROLE (everyone)'],
]);

/** A role is the hash of its name, so a name from the reader's ABI is taken only if it has that hash. */
function showRole(role: Hex | bigint, facts?: Facts): string {
  if (typeof role === 'bigint') return NUMBERED_ROLES.get(role) ?? `role ${role}`;
  if (role === DEFAULT_ADMIN) return 'DEFAULT_ADMIN_ROLE';
  const abis = [facts?.functions, ...(facts?.bookFunctions?.values() ?? [])];
  const getters = abis.flatMap((abi) => [...(abi?.values() ?? [])].flat()).map(({ name }) => name);
  const name = [...ROLES, ...getters].find((each) => each.endsWith('_ROLE') && id(each) === role);
  return name ? excerpt(name) : `role ${role}`;
}

/** The contract that is called and its caller, in words, and how to put an address or a role into words. */
interface Terms {
  readonly it: string;
  readonly caller: string;
  readonly who: (address: Hex) => string;
  readonly role: (role: Hex | bigint) => string;
}

/** A sentence, and a warning that goes on from a subject such as "This". */
type Telling = readonly [sentence: string, rank: Warning['rank'], warning: string];

/** @param receiver Which argument is the address that gets a power. */
function admin<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  tell: (values: Values<T>, terms: Terms) => Telling,
  receiver?: number,
) {
  return known(name, types, (values, { to, sender }) => ({
    kind: 'administer',
    name,
    args: values,
    contract: to,
    receiver: receiver === undefined ? undefined : (values[receiver] as Hex),
    words(facts) {
      const who = (address: Hex) => showAddress(address, facts);
      const role = (each: Hex | bigint) => showRole(each, facts);
      const [sentence, rank, warning] = tell(values, { it: who(to), caller: who(sender), who, role });
      return { sentence, warnings: warn(rank, warning) };
    },
  }));
}

const OWNABLE = [
  admin(
    'transferOwnership',
    ['address'],
    ([owner], { it, who }) => [
      `Transfer the ownership of ${it} to ${who(owner)}`,
      'control',
      owner === ZERO_ADDRESS
        ? `names the empty address, 0x00…00. That may leave ${it} with no owner for good, or only withdraw an offer of ownership.`
        : `hands control of ${it} to ${who(owner)}, at once or when it accepts. Only the new owner can hand it back.`,
    ],
    0,
  ),
  admin('acceptOwnership', [], (_, { it, caller }) => [
    `Accept the ownership of ${it}`,
    'power',
    `makes ${caller} the owner of ${it}, in place of the present one.`,
  ]),
  admin('renounceOwnership', [], (_, { it }) => [
    `Renounce the ownership of ${it}`,
    'control',
    `cannot be undone. Nobody can ever again do what only the owner of ${it} may.`,
  ]),
];

function grant(role: Hex | bigint, account: Hex, terms: Terms, more = ''): Telling {
  const [name, who] = [terms.role(role), terms.who(account)];
  const power = BigInt(role) === 0n ? 'hand out roles, and take them away' : `do all that ${name} allows`;
  const holder =
    account === ZERO_ADDRESS ? 'the empty address, 0x00…00, which a timelock takes to mean anyone,' : who;
  return [
    `Grant ${name} on ${terms.it} to ${who}${more}`,
    'control',
    `lets ${holder} ${power} on ${terms.it}.`,
  ];
}

const removal =
  (verb: 'Revoke' | 'Renounce') =>
  ([role, account]: readonly [Hex | bigint, Hex], { it, who, role: show }: Terms): Telling => [
    `${verb} ${show(role)} on ${it} ${verb === 'Revoke' ? 'from' : 'as'} ${who(account)}`,
    BigInt(role) === 0n ? 'control' : 'power',
    `takes ${show(role)} from ${who(account)}. ${
      BigInt(role) === 0n
        ? 'If it is the last admin, that cannot be undone.'
        : 'Whatever relies on that stops.'
    }`,
  ];

const ACCESS_CONTROL = [
  admin('grantRole', ['bytes32', 'address'], ([role, account], terms) => grant(role, account, terms), 1),
  admin('revokeRole', ['bytes32', 'address'], removal('Revoke')),
  admin('renounceRole', ['bytes32', 'address'], removal('Renounce')),
  admin(
    'beginDefaultAdminTransfer',
    ['address'],
    ([next], { it, who }) => [
      `Begin to transfer DEFAULT_ADMIN_ROLE on ${it} to ${who(next)}`,
      'control',
      next === ZERO_ADDRESS
        ? `is the first step to leaving ${it} with no admin, for good.`
        : `hands control of ${it} to ${who(next)}, which can accept it after the contract's delay.`,
    ],
    0,
  ),
  admin('acceptDefaultAdminTransfer', [], (_, { it, caller }) => [
    `Accept DEFAULT_ADMIN_ROLE on ${it}`,
    'power',
    `makes ${caller} the admin of ${it}, in place of the present one.`,
  ]),
  admin('cancelDefaultAdminTransfer', [], (_, { it }) => [
    `Cancel the pending transfer of DEFAULT_ADMIN_ROLE on ${it}`,
    'power',
    'keeps the present admin, and does not show who was to follow it.',
  ]),
  admin('changeDefaultAdminDelay', ['uint48'], ([delay], { it }) => [
    `Make a transfer of DEFAULT_ADMIN_ROLE on ${it} wait ${showPeriod(delay)}`,
    'power',
    'changes how long there is to stop a change of admin.',
  ]),
  admin('rollbackDefaultAdminDelay', [], (_, { it }) => [
    `Cancel the pending change to the admin's delay on ${it}`,
    'power',
    'keeps the present delay, which may be the shorter one.',
  ]),
];

const newAuthority = (target: string, authority: string): Telling => [
  `Make ${authority} the access manager of ${target}`,
  'control',
  `lets ${authority} decide who may call every restricted function of ${target}.`,
];

const ACCESS_MANAGER = [
  admin(
    'grantRole',
    ['uint64', 'address', 'uint32'],
    ([role, account, delay], terms) =>
      grant(
        role,
        account,
        terms,
        `, whose calls ${delay === 0n ? 'do not wait' : `wait ${showPeriod(delay)}`}`,
      ),
    1,
  ),
  admin('revokeRole', ['uint64', 'address'], removal('Revoke')),
  admin('renounceRole', ['uint64', 'address'], removal('Renounce')),
  admin('labelRole', ['uint64', 'string'], ([labelled, label], { it, role }) => [
    `Label ${role(labelled)} on ${it} as ${quote(excerpt(label))}`,
    'notice',
    'changes what apps call the role. A label does not show what the role may do.',
  ]),
  admin('setRoleAdmin', ['uint64', 'uint64'], ([ruled, ruler], { it, role }) => [
    `Make ${role(ruler)} the admin of ${role(ruled)} on ${it}`,
    'control',
    `lets whoever has ${role(ruler)} grant and revoke ${role(ruled)}.`,
  ]),
  admin('setRoleGuardian', ['uint64', 'uint64'], ([guarded, guardian], { it, role }) => [
    `Make ${role(guardian)} the guardian of ${role(guarded)} on ${it}`,
    'power',
    `lets whoever has ${role(guardian)} cancel what ${role(guarded)} schedules, in place of the present guardian.`,
  ]),
  admin('setGrantDelay', ['uint64', 'uint32'], ([granted, delay], { it, role }) => [
    `Make a grant of ${role(granted)} on ${it} wait ${showPeriod(delay)}`,
    'power',
    'changes how long there is to stop a new holder of the role.',
  ]),
  admin(
    'setTargetFunctionRole',
    ['address', 'bytes4[]', 'uint64'],
    ([target, selectors, needed], { it, who, role }) => {
      const more = selectors.length - MAX_SELECTORS;
      const shown = [...selectors.slice(0, MAX_SELECTORS), ...(more > 0 ? [`${more} more`] : [])];
      return [
        `Let ${role(needed)} on ${it} call ${counted(selectors.length, 'function')} of ${who(target)}`,
        'control',
        `lets whoever has ${role(needed)} call ${listed(shown) || 'nothing'} on ${who(target)}.`,
      ];
    },
  ),
  admin('setTargetAdminDelay', ['address', 'uint32'], ([target, delay], { it, who }) => [
    `Make changes by ${it} to the rules of ${who(target)} wait ${showPeriod(delay)}`,
    'power',
    'changes how long there is to stop a change of who may call that contract.',
  ]),
  admin('setTargetClosed', ['address', 'bool'], ([target, isClosed], { it, who }) => [
    `${isClosed ? 'Close' : 'Open'} ${who(target)} in the access manager ${it}`,
    'power',
    `${isClosed ? 'stops' : 'allows again'} all calls to the restricted functions of ${who(target)}.`,
  ]),
  admin(
    'updateAuthority',
    ['address', 'address'],
    ([target, authority], { it, who }) => newAuthority(`${who(target)} (now under ${it})`, who(authority)),
    1,
  ),
  admin('setAuthority', ['address'], ([authority], { it, who }) => newAuthority(it, who(authority)), 0),
  admin('cancel', ['address', 'address', 'bytes'], ([caller, target, data], { it, who }) => [
    `Cancel the call to ${who(target)} that ${who(caller)} scheduled in the access manager ${it}`,
    'power',
    `stops a call, starting ${selectorOf(data)}, that others may rely on.`,
  ]),
];

const TIMELOCK = [
  admin('cancel', ['bytes32'], ([operation], { it }) => [
    `Cancel the operation ${operation} in the timelock ${it}`,
    'power',
    'names only a hash, so it does not show what it cancels.',
  ]),
  admin('updateDelay', ['uint256'], ([delay], { it }) => [
    `Set the least wait of the timelock ${it} to ${showPeriod(delay)}`,
    'control',
    'changes how long there is to stop anything that the timelock is told to do.',
  ]),
];

const PAUSABLE = [
  admin('pause', [], (_, { it }) => [
    `Pause ${it}`,
    'power',
    `stops the users of ${it} until it is unpaused.`,
  ]),
  admin('unpause', [], (_, { it }) => [
    `Unpause ${it}`,
    'power',
    `lets ${it} be used again, also by whoever the pause was meant to stop.`,
  ]),
];

const newAdmin = (proxy: string, next: string): Telling => [
  `Make ${next} the admin of the proxy ${proxy}`,
  'control',
  `lets ${next} replace the code of ${proxy}, and so take all that it holds.`,
];

const PROXY_ADMIN = [
  admin('changeAdmin', ['address'], ([next], { it, who }) => newAdmin(it, who(next)), 0),
  admin(
    'changeProxyAdmin',
    ['address', 'address'],
    ([proxy, next], { it, who }) => newAdmin(`${who(proxy)} (now under ${it})`, who(next)),
    1,
  ),
];

export const ADMINISTRATION = [
  OWNABLE,
  ACCESS_CONTROL,
  ACCESS_MANAGER,
  TIMELOCK,
  PAUSABLE,
  PROXY_ADMIN,
].flat();
