/**
 * A document is approved as typed data that holds its hash, and never as the hash alone: a file can be
 * made whose bare hash is the digest of a payment.
 */
import { readHash, type BytesLike } from '../curve/bytes.js';
import type { Approval } from '../approval/approval.js';
import { hashTypedData, readTypedData, type TypedData } from '../typed-data/typed-data.js';

const DOMAIN = { name: 'ordered-multisig document', version: '1' };

/**
 * The typed data by which a route approves a file.
 *
 * @example
 * const approval = requestApproval(route, documentTypedData({ name: 'lease.pdf', size, sha256 }));
 */
export function documentTypedData(file: {
  name: string;
  size: number | string;
  sha256: BytesLike;
}): TypedData {
  const { name, size, sha256 } = { ...file };
  return readTypedData({
    domain: DOMAIN,
    types: {
      Document: [
        { name: 'name', type: 'string' },
        { name: 'size', type: 'uint256' },
        { name: 'sha256', type: 'bytes32' },
      ],
    },
    message: { name, size, sha256: readHash(sha256, 'A SHA-256 hash') },
  });
}

/** Whether the approval is of a file with this content. The file may have been renamed since. */
export function isOfDocument(
  { typedData, digest }: Approval,
  content: { size: number; sha256: BytesLike },
): boolean {
  const name = typedData?.message.name;
  return typeof name === 'string' && hashTypedData(documentTypedData({ ...content, name })) === digest;
}

/** Whether the approval says that it is of a document, so that a reader can offer to compare one. */
export function isDocument({ typedData }: Approval): boolean {
  return typedData?.domain.name === DOMAIN.name;
}
