/** `ordered-multisig/chain`: the registry client. */
export { connectRegistry, deployRegistry } from './connect.js';
export type { ChainOptions } from './connection.js';
export { RegistryError } from './errors.js';
export { gasLimitFor } from './gas.js';
export type { Registry, RegistryStatus } from './registry.js';
export { sharedAddresses } from '../base/shared.js';
export { describeApproval } from './describe.js';
export { checkDomain } from './domain.js';
export { cancelApproval, executeApproval } from './execute.js';
export type { SafeRules } from './module.js';
export { connectSafe, type Safe } from './safe.js';
export { approvalState } from './state.js';
export type { ApprovalState } from '../review/state.js';
