/** The SDK's half of `OrderedExecutor`: its calls, and the changes of its routes. */
import { getCreate2Address } from 'ethers/address';
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { EXECUTOR_IMPLEMENTATION } from '../base/shared.js';
import type { Hex } from '../curve/bytes.js';
import { keccak } from '../curve/hash.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { CALL, callsIn, readCalls, type Calls } from './calls.js';
import { requestContractApproval, type ContractRequest } from './contract.js';
import { routeChangeOf, routeChangeTypes, type RouteChange } from './route-change.js';
import { hasShape, struct } from './shapes.js';

const DOMAIN = { name: 'OrderedExecutor', version: '1' };
const TYPES = { ExecutorCalls: struct('Call[] calls,string memo'), Call: CALL };

/** `method` is the contract's function. */
export type ExecutorRequest = ({ readonly method: 'execute' } & Calls) | RouteChange;

/** The address, on every chain, of the ERC-1167 clone that has these first routes. */
export function executorAddressOf(routeId: Hex, recoveryRouteId: Hex, salt: Hex): Hex {
  const code = keccak(
    '0x3d602d80600a3d3981f3363d3d373d3d3d363d73',
    EXECUTOR_IMPLEMENTATION,
    '0x5af43d82803e903d91602b57fd5bf3',
  );
  return getCreate2Address(EXECUTOR_IMPLEMENTATION, keccak(routeId, recoveryRouteId, salt), code) as Hex;
}

export function requestOfExecutor(
  route: Route,
  request: ExecutorRequest,
  {
    executor,
    chainId,
    ...terms
  }: { executor: Hex; chainId: bigint } & Pick<ContractRequest, 'deadline' | 'nonce'>,
): Approval {
  const common = { domain: { ...DOMAIN, chainId, verifyingContract: executor }, ...terms };
  if (request.method !== 'execute')
    return requestContractApproval(route, {
      ...common,
      types: routeChangeTypes(request.method),
      message: { newRoute: request.newRoute },
    });
  const calls = readCalls(
    request.calls,
    request.memo,
    [executor],
    'the executor itself. Its routes change by requests of their own',
  );
  return requestContractApproval(route, { ...common, types: TYPES, message: { calls, memo: request.memo } });
}

/** Only a chain can show that the contract which it names is an executor. */
export function executorRequestOf(data: TypedData): ExecutorRequest | undefined {
  return hasShape(data, DOMAIN, TYPES)
    ? { method: 'execute', ...callsIn(data) }
    : routeChangeOf(data, DOMAIN);
}
