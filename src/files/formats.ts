/** Every file is one JSON object, which starts with its `format` and its `version`. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { IN_TERMINAL } from '../base/audience.js';
import { readBytes, toHex } from '../curve/bytes.js';
import { ensure } from '../base/errors.js';
import type { Contribution, Transcript } from '../schemes/ceremony.js';
import { Params } from '../schemes/params.js';
import { CertifiedKey } from '../schemes/public-key.js';
import { toJson } from '../base/text.js';
import { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { Route } from '../approval/route.js';
import { tidyTypedData, type Warn } from '../typed-data/tidy.js';
import { readTypedData, type TypedData } from '../typed-data/typed-data.js';
import { ensureFileSize, type FileContent } from './decode-text.js';
import { ensureShallow, isRecord, parseJson, readList, readRecord } from './json.js';
import { Keystore } from './keystore.js';
import {
  KEY_FIELDS,
  readApproval,
  readBatch,
  readKey,
  readParams,
  readRoute,
  writeApproval,
  writeBatch,
  writeKey,
  writeParams,
  writeRoute,
  type ReadOptions,
} from './records.js';
import { KEYSTORE, readEncrypted } from './secret-storage.js';
import { parseTypedJson, unwrapTypedData } from './wrappings.js';

const PREFIX = 'ordered-multisig/';
const HOLD_ROUTES: readonly FileKind[] = ['route', 'approval', 'batch'];

/** What each kind of file holds. */
export interface FileValues {
  params: Params;
  ceremony: Transcript;
  key: CertifiedKey;
  keystore: Keystore;
  route: Route;
  approval: Approval;
  batch: Batch;
}

export type FileKind = keyof FileValues;

/** A file of any kind. Switch on `kind`. */
export type AnyFile = { [K in FileKind]: { kind: K; value: FileValues[K] } }[FileKind];

interface Format<T> {
  readonly title: string;
  holds(value: unknown): boolean;
  write(value: T): object;
  read(body: unknown, options: ReadOptions): T;
}

const KEY_FILE_FIELDS = [...KEY_FIELDS, 'paramsId', 'params'] as const;

function readContribution(value: unknown, index: number): Contribution {
  const what = `Contribution ${index + 1}`;
  const record = readRecord(value, what, ['share', 'proof', 'receipt']);
  const hex = (name: keyof typeof record) => toHex(readBytes(record[name], `${what}'s ${name}`));
  return { share: hex('share'), proof: hex('proof'), receipt: hex('receipt') };
}

const FORMATS: { [K in FileKind]: Format<FileValues[K]> } = {
  params: {
    title: 'a parameters file',
    holds: (value) => value instanceof Params,
    write: writeParams,
    read: (body) => readParams(readRecord(body, 'The file', ['paramsId', 'params'])),
  },
  ceremony: {
    title: 'a ceremony transcript',
    holds: Array.isArray,
    write: (transcript) => ({ contributions: transcript.map(readContribution) }),
    read: (body) =>
      readList(readRecord(body, 'The file', ['contributions']).contributions, 'contributions').map(
        readContribution,
      ),
  },
  key: {
    title: 'a public key file',
    holds: (value) => CertifiedKey.is(value),
    write: (key) => ({ ...writeKey(key), ...writeParams(key.params) }),
    read(body) {
      const record = readRecord(body, 'The file', KEY_FILE_FIELDS);
      return readKey(readParams(record), record);
    },
  },
  keystore: {
    title: `a ${KEYSTORE}`,
    holds: (value) => value instanceof Keystore,
    write: ({ certifiedKey, crypto }) => ({ ...FORMATS.key.write(certifiedKey), crypto }),
    read(body) {
      const record = readRecord(body, 'The file', [...KEY_FILE_FIELDS, 'crypto']);
      const crypto = readEncrypted(record.crypto);
      return Keystore.create(readKey(readParams(record), record), crypto);
    },
  },
  route: { title: 'a route', holds: (value) => value instanceof Route, write: writeRoute, read: readRoute },
  approval: {
    title: 'an approval',
    holds: (value) => value instanceof Approval,
    write: writeApproval,
    read: readApproval,
  },
  batch: { title: 'a batch', holds: (value) => value instanceof Batch, write: writeBatch, read: readBatch },
};

const KINDS = Object.keys(FORMATS) as FileKind[];

/** Only a route with quorums needs version 2, so older releases can still open all else. */
function versionOf(value: FileValues[FileKind]): number {
  const route = value instanceof Approval || value instanceof Batch ? value.route : value;
  return route instanceof Route && !route.isPlain ? 2 : 1;
}

function kindOf(json: unknown): FileKind | undefined {
  return KINDS.find((kind) => isRecord(json) && json.format === PREFIX + kind);
}

export function isEthereumKeystore(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && json.format === undefined && isRecord(json.crypto ?? json.Crypto);
}

/** Whether text is a keystore, ours or Ethereum's, or looks like the remains of one. */
export function isAnyKeystore(text: string): boolean {
  try {
    const json: unknown = JSON.parse(text);
    return kindOf(json) === 'keystore' || isEthereumKeystore(json);
  } catch {
    return /ciphertext|ordered-multisig\/keystore/.test(text);
  }
}

function isTransactionBuilderFile(json: unknown): boolean {
  return isRecord(json) && Array.isArray(json.transactions) && !('types' in json);
}

function titleOf(json: unknown): string {
  const kind = kindOf(json);
  if (kind) return FORMATS[kind].title;
  if (isEthereumKeystore(json)) return 'an Ethereum wallet';
  if (isTransactionBuilderFile(json)) return 'a Safe Transaction Builder file';
  return isRecord(json) && 'types' in json
    ? 'typed data'
    : 'not a file that this version of ordered-multisig knows';
}

/** Reads a file of one of several kinds. */
export function decodeOneOf<K extends FileKind>(
  wanted: readonly K[],
  content: FileContent,
  options: ReadOptions,
): Extract<AnyFile, { kind: K }> {
  const expected =
    wanted.length === KINDS.length
      ? "one of ordered-multisig's files"
      : wanted.map((each) => FORMATS[each].title).join(' or ');
  const json = parseJson(content);
  const kind = kindOf(json);
  ensure(
    kind && wanted.includes(kind as K),
    'WRONG_FILE_KIND',
    `Expected ${expected}, but this is ${titleOf(json)}.`,
  );
  const { version, ...body } = json as Record<string, unknown>;
  ensure(
    typeof version === 'number' && version >= 1,
    'INVALID_FILE',
    'The file has no valid version number.',
  );
  const latest = HOLD_ROUTES.includes(kind) ? 2 : 1;
  ensure(
    version <= latest,
    'UNSUPPORTED_VERSION',
    `The file is version ${version}, which is newer than the version ${latest} that this release reads. Upgrade ordered-multisig.`,
  );
  delete body.format;
  const value = FORMATS[kind].read(body, options);
  ensure(
    version === versionOf(value),
    'INVALID_FILE',
    `The file says that it is version ${version}, but what it holds is of version ${versionOf(value)}.`,
  );
  return { kind, value } as Extract<AnyFile, { kind: K }>;
}

/**
 * Reads a file that must be of one kind. Proofs, ids and digests are checked. An approval's signature
 * and a ceremony's contributions are not: that is for `checkApproval` and `ceremony.verify`.
 *
 * @example
 * const route = decodeFile('route', bytes);
 */
export function decodeFile<K extends FileKind>(
  kind: K,
  content: FileContent,
  options: ReadOptions = {},
): FileValues[K] {
  ensure(KINDS.includes(kind), 'INVALID_ARGUMENT', `A file's kind is one of: ${KINDS.join(', ')}.`);
  return decodeOneOf<FileKind>([kind], content, options).value as FileValues[K];
}

/** `decodeFile`, for a file of any kind. */
export function decodeAnyFile(content: FileContent, options: ReadOptions = {}): AnyFile {
  return decodeOneOf(KINDS, content, options);
}

/** The text of the file for a value. Save it as UTF-8. */
export function encodeFile(value: FileValues[FileKind]): string {
  const kind = KINDS.find((each) => FORMATS[each].holds(value));
  ensure(
    kind,
    'INVALID_ARGUMENT',
    'This value has no file format. A secret key must first be locked, with lockKey().',
  );
  const format = FORMATS[kind] as Format<typeof value>;
  const text = toJson({ format: PREFIX + kind, version: versionOf(value), ...format.write(value) });
  // Never write what could not be read back.
  ensureFileSize(utf8ToBytes(text).length);
  ensureShallow(text);
  return text;
}

/**
 * Reads EIP-712 typed data from JSON, bare or wrapped as wallets and libraries pass it. A field that
 * would not be signed is refused, unless you listen with `onWarning`: then it is left out, and named.
 *
 * @example
 * const typedData = decodeTypedData(bytes, { onWarning: (warning) => console.warn(warning) });
 */
export function decodeTypedData(
  content: FileContent,
  options: { readonly onWarning?: Warn } = {},
): TypedData {
  const json = parseTypedJson(content);
  const mismatch = `Expected typed data, but this is ${titleOf(json)}.`;
  ensure(!kindOf(json) && !isEthereumKeystore(json), 'WRONG_FILE_KIND', mismatch);
  ensure(
    !isTransactionBuilderFile(json),
    'WRONG_FILE_KIND',
    IN_TERMINAL ? `${mismatch} oms request does not take it: give it to oms pay --calls.` : mismatch,
  );
  const data = unwrapTypedData(json);
  return options.onWarning ? tidyTypedData(data, options.onWarning) : readTypedData(data);
}
