/** Requests for the review's tests, and the facts of their reader. */
import { createRequire } from 'node:module';
import { concat, Interface, solidityPacked } from 'ethers';
import { createRoute, requestApproval, requestContractApproval } from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { moduleAddressOf, requestSafeCalls } from '../../src/requests/safe.js';
import { struct } from '../../src/requests/shapes.js';
import { readOwnerCalls, readRequest } from '../../src/review/reading.js';
import { fixedKey, params, ZERO } from '../support/fixtures.js';

export const address = (digit: number) => `0x${`${digit}`.repeat(40)}` as const;
export const [SAFE, USDC, ACME, BOB, OTHER] = [address(1), address(2), address(3), address(4), address(5)];
export const MODULE = moduleAddressOf(SAFE);
export const MULTI_SEND = '0x38869bf66a61cF6bDB996A6aE40D5853Fd43B526';
export const CALL_ONLY_15 = '0xA83c336B20401Af773B6219BA5027174338D1836';
export const PERMIT2 = '0x000000000022D473030F116dDEE9F6B43aC78BA3';
export const facts = {
  tokens: new Map([[USDC, { symbol: 'USDC', decimals: 6 }]]),
  names: new Map([[ACME, 'Acme']]),
};
export const signer = fixedKey(1, { name: 'clerk' });
export const route = createRoute(params, [signer.certifiedKey]);
export const terms = { nonce: 7, deadline: BigInt(Math.floor(Date.now() / 1000) + 86_400) };
export const UNREADABLE =
  'cannot be read. It could do anything that the Safe can: sign only if you know what its data means.';

export function call(to: string, signature: string, ...args: unknown[]) {
  return {
    to,
    value: 0n,
    data: new Interface([`function ${signature}`]).encodeFunctionData(signature, args),
  };
}
export const pay = transferCall(USDC, ACME, 1_250_500_000n);
export const viaModule = (calls: any[], memo = '', chainId = 1n) =>
  requestSafeCalls(route, { safe: SAFE, chainId, calls, memo, ...terms });
export const byOwners = (...calls: any[]) => readOwnerCalls(SAFE, '1', calls, facts);
export const pack = (calls: any[]) =>
  concat(
    calls.map(({ operation = 0, to, value, data }) =>
      solidityPacked(
        ['uint8', 'address', 'uint256', 'uint256', 'bytes'],
        [operation, to, value, data.length / 2 - 1, data],
      ),
    ),
  );
export const sendPacked = (packed: string, to = MULTI_SEND) => ({
  ...call(to, 'multiSend(bytes)', packed),
  operation: 1,
});
export const multiSend = (calls: any[], to?: string) => sendPacked(pack(calls), to);
export const safeTx = (fields: object, domain = {}) => ({
  domain: { chainId: 1, verifyingContract: SAFE, ...domain },
  types: {
    SafeTx: struct(
      'address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce',
    ),
  },
  message: {
    operation: 0,
    safeTxGas: 0,
    baseGas: 0,
    gasPrice: 0,
    gasToken: ZERO,
    refundReceiver: ZERO,
    nonce: 3,
    ...fields,
  },
});
export const readTx = (fields: object, domain = {}) =>
  readRequest(requestApproval(route, safeTx(fields, domain)), facts);
export const treasury = (type: string, fields: string, message: any) =>
  requestContractApproval(route, {
    domain: { name: 'Treasury', version: '1', chainId: 1, verifyingContract: OTHER },
    types: { [type]: struct(fields) },
    message,
    ...terms,
  });

/** What OpenZeppelin itself compiled, so that no test repeats our own idea of a signature. */
export const openZeppelin = (name: string) =>
  createRequire(import.meta.url)(`@openzeppelin/contracts/build/contracts/${name}.json`);
