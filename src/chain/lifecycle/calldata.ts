/** A finished approval or batch, in each form in which a contract takes it. */
import { accountSignature } from '../../requests/account.js';
import { evmSignature, type Approval } from '../../approval/approval.js';
import { Batch } from '../../approval/batch.js';
import { contractApproval, contractBatch } from '../../requests/contract.js';
import { unless } from '../../base/errors.js';
import { IOrderedRegistry__factory } from '../generated/factories/contracts/IOrderedRegistry__factory.js';

/** A form is absent where it does not fit the request. */
export interface Calldata {
  readonly signature: string;
  /** The last argument of an `OrderedApprovals` function, as a tuple. */
  readonly approval?: string | undefined;
  /** A whole call to the registry. */
  readonly verify: string;
  /** The ERC-7739 signature. */
  readonly account?: string | undefined;
}

const tuple = (struct: object) => `(${Object.values(struct).join(',')})`;
const ifItFits = (form: () => string) => unless('INVALID_ARGUMENT', form);

export function calldataOf(signed: Approval | Batch): Calldata {
  const registry = IOrderedRegistry__factory.createInterface();
  if (signed instanceof Batch) {
    const signature = signed.folded.toHex('evm');
    return {
      signature,
      approval: ifItFits(() => `([${contractBatch(signed).terms.map(tuple).join(',')}],${signature})`),
      verify: registry.encodeFunctionData('verifyBatch', [signed.route.id, [...signed.digests], signature]),
    };
  }
  const signature = evmSignature(signed);
  return {
    signature,
    approval: ifItFits(() => tuple(contractApproval(signed))),
    verify: registry.encodeFunctionData('verify', [signed.route.id, signed.digest, signature]),
    account: ifItFits(() => accountSignature(signed)),
  };
}
