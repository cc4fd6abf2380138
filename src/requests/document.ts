/**
 * A document is approved as typed data that holds its hash, and never as the hash alone: a file can be
 * made whose bare hash is the digest of a payment.
 */
import { readHash, type BytesLike } from '../curve/bytes.js';
import type { Approval } from '../approval/approval.js';
import { hashTypedData, readTypedData, type TypedData } from '../typed-data/typed-data.js';
import { sameFields, struct } from './shapes.js';

const DOCUMENT = struct('string name,uint256 size,bytes32 sha256');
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
    types: { Document: DOCUMENT },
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

/** The name of the file, if this is an approval of one. */
export function documentNameOf({ domain, primaryType, types, message }: TypedData): string | undefined {
  const isDocument =
    JSON.stringify(domain) === JSON.stringify(DOMAIN) &&
    primaryType === 'Document' &&
    sameFields(types.Document, DOCUMENT);
  return isDocument ? (message.name as string) : undefined;
}
