/** `ordered-multisig/chain`: the registry client. */
export { connectRegistry, deployRegistry } from './connect.js';
export type { ChainOptions } from './connection.js';
export { RegistryError } from './errors.js';
export { gasLimitFor } from './gas.js';
export type { Registry, RegistryStatus } from './registry.js';
export { sharedAddresses } from '../base/shared.js';
