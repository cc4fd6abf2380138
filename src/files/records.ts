/** The JSON form of each value. Ids and digests are written for people, and recomputed when read. */
import { readHash, type BytesLike, type Hex } from '../curve/bytes.js';
import { about, ensure, ensureCount } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import { Signature } from '../schemes/equation.js';
import { MAX_SIGNERS } from '../schemes/list.js';
import { Params } from '../schemes/params.js';
import { checkName, PublicKey, type CertifiedKey } from '../schemes/public-key.js';
import { resumeApproval, subjectOf, type Approval, type Subject } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { FoldedSignature } from '../approval/folded-signature.js';
import { certifyKey } from '../approval/keys.js';
import { createRoute, type Route } from '../approval/route.js';
import { readTypedData } from '../typed-data/typed-data.js';
import { isRecord, readList, readRecord } from './json.js';

export interface ReadOptions extends ProgressOptions {
  /**
   * A route that you have already loaded. If the file holds the same one, its checks are not repeated
   * and its names are used. It is only a shortcut: a file with another route still opens.
   */
  readonly route?: Route | undefined;
}

function ensureMatch(stated: unknown, computed: Hex, field: string, source: string): void {
  ensure(
    readHash(stated, `The ${field}`) === computed,
    'ALTERED_FILE',
    `The file was altered: its ${field} does not match its ${source}.`,
  );
}

export function writeParams(params: Params) {
  return { paramsId: params.id, params: params.toHex() };
}

export function readParams(record: { paramsId: unknown; params: unknown }): Params {
  const params = Params.fromBytes(record.params as BytesLike);
  ensureMatch(record.paramsId, params.id, 'paramsId', 'parameters');
  return params;
}

export const KEY_FIELDS = ['name?', 'keyId', 'controller', 'publicKey', 'proof'] as const;

export function writeKey(key: CertifiedKey) {
  ensure(key.purpose === 'approval', 'WRONG_PURPOSE', 'Only approval keys have files.');
  return {
    name: key.name,
    keyId: key.id,
    controller: key.controller,
    publicKey: key.publicKey.toHex(),
    proof: key.proof,
  };
}

export function readKey(
  params: Params,
  record: Record<keyof ReturnType<typeof writeKey>, unknown>,
): CertifiedKey {
  const key = certifyKey(params, {
    name: checkName(record.name),
    controller: record.controller as string,
    publicKey: PublicKey.fromBytes(record.publicKey as BytesLike),
    proof: record.proof as BytesLike,
  });
  ensureMatch(record.keyId, key.id, 'keyId', 'key');
  return key;
}

/** A plain route lists its keys, as in version 1. A route with quorums lists its steps. */
export function writeRoute(route: Route) {
  const members = route.isPlain
    ? { keys: route.keys.map(writeKey) }
    : { steps: route.steps.map(({ quorum, keys }) => ({ quorum, keys: keys.map(writeKey) })) };
  return { routeId: route.id, ...writeParams(route.params), ...members };
}

/** Whether a record says just what this route's own would, its names and the case of its hex aside. */
function repeats(record: unknown, route: Route): boolean {
  const order = ['routeId', 'paramsId', 'params', 'steps', 'quorum', 'keys', ...KEY_FIELDS.slice(1)];
  const [theirs, ours] = [record, writeRoute(route)].map((each) => JSON.stringify(each, order).toLowerCase());
  return theirs === ours;
}

function readSteps(value: unknown): { quorum: unknown; keys: unknown[] }[] {
  const list = readList(value, 'steps');
  ensureCount(list.length, MAX_SIGNERS, 'A route', 'steps');
  return list.map((step, i) => {
    const { quorum, keys } = readRecord(step, `Step ${i + 1}`, ['quorum', 'keys']);
    return { quorum, keys: readList(keys, `The keys of step ${i + 1}`) };
  });
}

export function readRoute(value: unknown, { route: known, onProgress }: ReadOptions): Route {
  const form = isRecord(value) && 'steps' in value ? 'steps' : 'keys';
  const record = readRecord(value, 'The route', ['routeId', 'paramsId', 'params', form]);
  const steps = form === 'steps' ? readSteps(record.steps) : undefined;
  const list = steps?.flatMap((step) => step.keys) ?? readList(record.keys, 'keys');
  ensureCount(list.length, MAX_SIGNERS, 'A route', 'keys');
  const entries = list.map((entry, i) => readRecord(entry, `Key ${i + 1}`, KEY_FIELDS));
  if (known && repeats(record, known)) return known;

  const params = readParams(record);
  const keys = entries.map((entry, i) => {
    const key = about(`Key ${i + 1}`, () => readKey(params, entry));
    onProgress?.(i + 1, entries.length);
    return key;
  });
  const route = createRoute(
    params,
    steps?.map((step) => ({ quorum: step.quorum as number, keys: keys.splice(0, step.keys.length) })) ?? keys,
  );
  ensureMatch(record.routeId, route.id, 'routeId', form);
  return route;
}

function writeRequest(approval: Approval) {
  const { typedData, digest } = approval;
  return { kind: typedData ? 'typedData' : 'digest', typedData, digest };
}

/** The kind is spelled out, so that losing `typedData` is an error, and not a request to sign blind. */
function readRequest(value: unknown, route: Route): Subject {
  const { kind, typedData, digest } = readRecord(value, 'The request', ['kind', 'typedData?', 'digest']);
  ensure(
    kind === (typedData === undefined ? 'digest' : 'typedData'),
    'INVALID_FILE',
    'A request\'s kind is "typedData" if it has typed data, and "digest" if not.',
  );
  // A stored request opens even if it could not be made or signed.
  const request = resumeApproval(
    route,
    kind === 'digest' ? readHash(digest, 'The digest') : readTypedData(typedData),
    { signed: 0 },
  );
  ensureMatch(digest, request.digest, 'digest', 'typed data');
  return subjectOf(request);
}

export function writeApproval(approval: Approval) {
  return {
    request: writeRequest(approval),
    signed: approval.signers.length,
    signature: approval.signature?.toHex() ?? null,
    route: writeRoute(approval.route),
  };
}

export function readApproval(value: unknown, options: ReadOptions): Approval {
  const record = readRecord(value, 'The approval', ['request', 'signed', 'signature', 'route']);
  const signature =
    record.signature === null ? undefined : Signature.fromBytes(record.signature as BytesLike);
  const route = readRoute(record.route, options);
  return resumeApproval(route, readRequest(record.request, route), {
    signed: record.signed as number,
    signature,
  });
}

export function writeBatch({ requests, folded, route }: Batch) {
  const { A, B, C, signers } = folded;
  const withoutHints = new FoldedSignature({ A, B, C, signers });
  return { requests: requests.map(writeRequest), folded: withoutHints.toHex(), route: writeRoute(route) };
}

export function readBatch(value: unknown, options: ReadOptions): Batch {
  const record = readRecord(value, 'The batch', ['requests', 'folded', 'route']);
  const requests = readList(record.requests, 'requests');
  const folded = FoldedSignature.fromBytes(record.folded as BytesLike, requests.length, 'compressed');
  ensure(
    !folded.hints,
    'INVALID_FILE',
    'The folded signature has two points too many. A file holds no hints.',
  );
  const route = readRoute(record.route, options);
  return Batch.create(
    route,
    requests.map((request) => readRequest(request, route)),
    folded,
  );
}
