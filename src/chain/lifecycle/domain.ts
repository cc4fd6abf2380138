/** Whether typed data names a contract as that contract names itself. If not, everyone signs in vain. */
import { Contract, TypedDataEncoder } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import { accountOf } from '../../typed-data/nested.js';
import { DOMAIN_FIELDS, type TypedData } from '../../typed-data/typed-data.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { unlessReverted } from '../node/errors.js';
import type { Runner } from '../node/runner.js';

type Domain = TypedData['domain'];

const ABI = [
  'function eip712Domain() view returns (bytes1, string, string, uint256, address, bytes32, uint256[])',
  'function DOMAIN_SEPARATOR() view returns (bytes32)',
  'function domainSeparator() view returns (bytes32)',
];

/** ERC-5267 gives every field, and a mask of those that count. */
function differenceFrom(domain: Domain, [mask, ...values]: readonly unknown[]): string | undefined {
  const show = (value: string | undefined) => (value === undefined ? 'none' : quote(excerpt(value)));
  for (const [i, { name }] of DOMAIN_FIELDS.entries()) {
    const theirs = Number(mask) & (1 << i) ? String(values[i]) : undefined;
    const ours = domain[name as keyof Domain];
    if (ours !== theirs)
      return `the contract's domain has the ${name} ${show(theirs)}, and the request has ${show(ours)}`;
  }
  return undefined;
}

/** @returns `matches`, `unknown` if the contract will not say, or what is wrong. */
export async function compareDomain(
  connection: Connection,
  domain: Domain,
): Promise<'matches' | 'unknown' | { fault: string }> {
  const address = domain.verifyingContract;
  if (address === undefined) return 'unknown';
  if ((await connection.codeAt(address)) === '0x')
    return { fault: `there is no contract at ${address} on ${briefChain(await connection.chainId())}` };

  const contract = new Contract(address, ABI, connection.provider);
  const ask = <T>(method: string) =>
    unlessReverted(connection.read((at) => contract.getFunction(method).staticCall(at) as Promise<T>));
  const fields = await ask<unknown[]>('eip712Domain');
  if (fields) {
    const fault = differenceFrom(domain, fields);
    return fault ? { fault } : 'matches';
  }
  const separator = (await ask<string>('DOMAIN_SEPARATOR')) ?? (await ask<string>('domainSeparator'));
  if (separator === undefined) return 'unknown';
  return separator === TypedDataEncoder.hashDomain(domain)
    ? 'matches'
    : { fault: "the contract's domain separator is not the request's" };
}

/**
 * Holds a request's EIP-712 domain, and that of its ERC-7739 account, against the contracts themselves.
 * Throws `WRONG_DOMAIN` if they differ.
 *
 * @returns false if there was a contract that does not publish its domain, or none to ask.
 * @example
 * await checkDomain(provider, approval);
 */
export async function checkDomain(
  runner: Runner,
  approval: Approval,
  options?: ChainOptions,
): Promise<boolean> {
  ensureApproval(approval);
  const { typedData } = approval;
  if (!typedData) return false;
  const connection = new Connection(runner, options);
  const account = accountOf(typedData);
  await connection.ensureChain([typedData.domain.chainId, account?.chainId]);

  const { name, version } = typedData.message as Domain;
  const domains = [
    typedData.domain,
    ...(account
      ? [{ name, version, chainId: account.chainId, verifyingContract: account.verifyingContract }]
      : []),
  ];
  let isSure = true;
  for (const domain of domains) {
    const outcome = await compareDomain(connection, domain);
    ensure(
      typeof outcome === 'string',
      'WRONG_DOMAIN',
      `No signature would work: ${typeof outcome === 'string' ? '' : outcome.fault}.`,
    );
    isSure &&= outcome === 'matches';
  }
  return isSure;
}
