/** `ordered-multisig`: parameters, keys, routes and approvals. It needs no chain and no Node. */
export {
  checkApproval,
  evmSignature,
  requestApproval,
  resumeApproval,
  signApproval,
  verifyApproval,
  type Approval,
  type ApprovalStatus,
  type Subject,
} from './approval/approval.js';
export { accountSignature, erc7913Signer, requestAccountApproval } from './requests/account.js';
export {
  contractApproval,
  contractBatch,
  requestCancellation,
  requestContractApproval,
  type ContractRequest,
} from './requests/contract.js';
export { batchGasWarning } from './requests/batch-gas.js';
export { bookTypedData } from './requests/book.js';
export { documentTypedData } from './requests/document.js';
export { certifyKey, keygen, type KeyOptions } from './approval/keys.js';
export { placeholderSignature } from './approval/placeholder.js';
export { WrongTurnError } from './approval/turn.js';
export { createRoute, type Route } from './approval/route.js';
export type { Step } from './approval/signer-set.js';
export type { TypedData, TypedDataInput } from './typed-data/typed-data.js';
export { BatchError, foldApprovals, verifyBatch, withHints, type Batch } from './approval/batch.js';
export { findInvalid, verifyFolded, verifySignature } from './approval/verify.js';
export type { BytesLike, Hex } from './curve/bytes.js';
export type { Encoding } from './curve/encoding.js';
export { OrderedMultisigError, type ErrorCode } from './base/errors.js';
export * as ceremony from './schemes/ceremony.js';
export { Signature } from './schemes/equation.js';
export { AggregateKey } from './schemes/ordered.js';
export { Params, setup, standardParams } from './schemes/params.js';
export { PublicKey, type CertifiedKey, type Purpose } from './schemes/public-key.js';
export { SecretKey, type KeyPair } from './schemes/secret-key.js';
