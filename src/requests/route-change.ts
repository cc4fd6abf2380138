/** A change of the main or the recovery route, which a `Treasury` and an executor both take. */
import type { Hex } from '../curve/bytes.js';
import type { TypedData } from '../typed-data/typed-data.js';
import type { Types } from '../typed-data/types.js';
import { hasShape, struct } from './shapes.js';

const TYPE_NAMES = {
  replaceRoute: 'ReplaceRoute',
  recoverRoute: 'RecoverRoute',
  replaceRecoveryRoute: 'ReplaceRecoveryRoute',
} as const;

export interface RouteChange {
  /** The contract's function. */
  readonly method: keyof typeof TYPE_NAMES;
  readonly newRoute: Hex;
}

export const routeChangeTypes = (method: RouteChange['method']): Types => ({
  [TYPE_NAMES[method]]: struct('bytes32 newRoute'),
});

/** Whether it is the recovery route that approves this. */
export const isByRecovery = (method: string) =>
  method === 'recoverRoute' || method === 'replaceRecoveryRoute';

export function routeChangeOf(
  data: TypedData,
  domain: { name: string; version: string },
): RouteChange | undefined {
  const methods = Object.keys(TYPE_NAMES) as RouteChange['method'][];
  const method = methods.find((each) => hasShape(data, domain, routeChangeTypes(each)));
  return method && { method, newRoute: data.message.newRoute as Hex };
}
