/** The functions of tokens: ERC-20, ERC-721, ERC-1155 and Permit2. */
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import type { Action, ItemTransfer } from '../actions.js';
import { known, type Scope } from './function.js';

const allowance = (name: string, kind: 'allow' | 'allowMore') =>
  known(name, ['address', 'uint256'], ([spender, amount], { to }) => ({ kind, token: to, spender, amount }));

function sendItems(from: Hex, to: Hex, items: ItemTransfer['items'], data: Hex, scope: Scope): Action {
  return { kind: 'sendItems', token: scope.to, from, to, items, data, isOwn: from === scope.sender };
}

export const OF_TOKENS = [
  known('transfer', ['address', 'uint256'], ([to, amount], { to: token }) => ({
    kind: 'pay',
    token,
    to,
    amount,
  })),
  known('transferFrom', ['address', 'address', 'uint256'], ([from, to, amount], { to: token, sender }) =>
    from === sender
      ? { kind: 'pay', token, to, amount, isPulled: true }
      : { kind: 'move', token, from, to, amount },
  ),
  allowance('approve', 'allow'),
  allowance('increaseAllowance', 'allowMore'),
  known('setApprovalForAll', ['address', 'bool'], ([spender, isAllowed], { to: token }) => ({
    kind: 'allowAll',
    token,
    spender,
    isAllowed,
  })),
  known('safeTransferFrom', ['address', 'address', 'uint256'], ([from, to, id], scope) =>
    sendItems(from, to, [{ id }], '0x', scope),
  ),
  known('safeTransferFrom', ['address', 'address', 'uint256', 'bytes'], ([from, to, id, data], scope) =>
    sendItems(from, to, [{ id }], data, scope),
  ),
  known(
    'safeTransferFrom',
    ['address', 'address', 'uint256', 'uint256', 'bytes'],
    ([from, to, id, count, data], scope) => sendItems(from, to, [{ id, count }], data, scope),
  ),
  known(
    'safeBatchTransferFrom',
    ['address', 'address', 'uint256[]', 'uint256[]', 'bytes'],
    ([from, to, ids, counts, data], scope) => {
      const items = ids.map((id, i) => ({ id, count: counts[i] }));
      return ids.length > 0 && ids.length === counts.length
        ? sendItems(from, to, items, data, scope)
        : undefined;
    },
  ),
];

export const OF_PERMIT2 = [
  known('approve', ['address', 'address', 'uint160', 'uint48'], ([token, spender, amount, expiry]) =>
    token === ZERO_ADDRESS ? undefined : { kind: 'allowByPermit2', token, spender, amount, expiry },
  ),
];
