/** `ordered-multisig/typechain`: TypeChain's types and factories for the contracts that ship. */
export type { OrderedRegistry } from './generated/contracts/OrderedRegistry.js';
export { OrderedRegistry__factory } from './generated/factories/contracts/OrderedRegistry__factory.js';
export type { IOrderedRegistry } from './generated/contracts/IOrderedRegistry.js';
export { IOrderedRegistry__factory } from './generated/factories/contracts/IOrderedRegistry__factory.js';
export type { Treasury } from './generated/contracts/examples/Treasury.js';
export { Treasury__factory } from './generated/factories/contracts/examples/Treasury__factory.js';
export type { OrderedAccount } from './generated/contracts/integrations/OrderedAccount.js';
export { OrderedAccount__factory } from './generated/factories/contracts/integrations/OrderedAccount__factory.js';
export type { OrderedApprovals } from './generated/contracts/integrations/OrderedApprovals.js';
export { OrderedApprovals__factory } from './generated/factories/contracts/integrations/OrderedApprovals__factory.js';
export type { OrderedVerifier } from './generated/contracts/integrations/OrderedVerifier.js';
export { OrderedVerifier__factory } from './generated/factories/contracts/integrations/OrderedVerifier__factory.js';
export type { IOrderedQuorumRegistry } from './generated/contracts/IOrderedQuorumRegistry.js';
export { IOrderedQuorumRegistry__factory } from './generated/factories/contracts/IOrderedQuorumRegistry__factory.js';
export type { OrderedSafeModule } from './generated/contracts/safe/OrderedSafeModule.js';
export { OrderedSafeModule__factory } from './generated/factories/contracts/safe/OrderedSafeModule__factory.js';
export type { OrderedExecutor } from './generated/contracts/executor/OrderedExecutor.js';
export { OrderedExecutor__factory } from './generated/factories/contracts/executor/OrderedExecutor__factory.js';
