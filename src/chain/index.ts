/** `ordered-multisig/chain`: the registry client. */
export { connectRegistry, deployRegistry } from './registry/open.js';
export type { ChainOptions } from './node/connection.js';
export { RegistryError } from './node/errors.js';
export { gasLimitFor } from './registry/gas.js';
export type { Registry, RegistryStatus } from './registry/registry.js';
export { sharedAddresses } from '../base/shared.js';
export { describeApproval } from './lifecycle/describe.js';
export { checkDomain } from './lifecycle/domain.js';
export { cancelApproval } from './lifecycle/cancel.js';
export { executeApproval } from './lifecycle/execute.js';
export type { ModuleRules, SafeRules } from './safe/module.js';
export { queueApproval } from './lifecycle/queue.js';
export { pauseSafe } from './safe/guardian.js';
export type { QueuedApproval } from './safe/queue.js';
export { connectSafe, type Safe } from './safe/safe.js';
export { approvalState } from './lifecycle/state.js';
export type { ApprovalState } from '../review/state.js';
