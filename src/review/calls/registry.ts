/** The functions of the shared registry. */
import { word, type Hex } from '../../curve/bytes.js';
import { keccak, tag } from '../../curve/hash.js';
import { MAX_SIGNERS } from '../../schemes/list.js';
import { standardParams } from '../../schemes/params.js';
import type { Action } from '../actions.js';
import { known } from './function.js';

function publishRoute(encoded: readonly (readonly [bigint, readonly Hex[]])[]): Action | undefined {
  const steps = encoded.map(([quorum, keys]) => ({ quorum, keys }));
  const count = steps.flatMap(({ keys }) => keys).length;
  return count > 0 && count <= MAX_SIGNERS ? { kind: 'publishRoute', steps } : undefined;
}

export const OF_REGISTRY = [
  known('registerKey', ['bytes', 'address', 'bytes'], ([publicKey, controller]) => ({
    kind: 'registerKey',
    key: keccak(tag('key/approval'), standardParams.id, word(BigInt(controller)), publicKey),
    controller,
  })),
  known('revokeKey', ['bytes32'], ([key]) => ({ kind: 'revokeKey', key })),
  known('createRoute', ['bytes32[]'], ([keys]) => publishRoute(keys.map((key) => [1n, [key]]))),
  known('createQuorumRoute', ['(uint256,bytes32[])[]'], ([steps]) => publishRoute(steps)),
  known('refreshRoute', ['bytes32'], ([route]) => ({ kind: 'refreshRoute', route })),
];
