/** How each value looks on a terminal, and in JSON. */
import { describeKey, type BatchReview, type Review } from '../review/review.js';
import type { Field, RequestReview } from '../review/request.js';
import type { Route } from '../approval/route.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Transcript } from '../schemes/ceremony.js';
import type { Params } from '../schemes/params.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { columns, type Result } from './command.js';

const NAMES_NOTE = 'names are labels; the ids are what counts';

/** The id comes first, so that no name can push it aside. */
function signer({ keyId, name }: ReturnType<typeof describeKey>): string {
  return name === undefined ? keyId : `${keyId}  "${name}"`;
}

function fieldRows(fields: readonly Field[]): string[] {
  return columns(fields.map(({ label, value, note }) => [label, note ? `${value}  (${note})` : value]));
}

export function showParams(params: Params): Result {
  return { json: { paramsId: params.id }, lines: [`Parameters ${params.id}`] };
}

export function showTranscript(transcript: Transcript): Result {
  const receipts = transcript.map(({ receipt }) => receipt);
  const heading =
    receipts.length > 0 ? 'Every contribution holds. Their receipts:' : 'Nobody has contributed yet.';
  return {
    json: { receipts },
    lines: [heading, ...columns(receipts.map((receipt, i) => [`${i + 1}`, receipt]))],
  };
}

export function showKey(key: CertifiedKey): Result {
  const controller = key.controller === ZERO_ADDRESS ? 'nobody: it can never be revoked' : key.controller;
  return {
    json: { keyId: key.id, name: key.name, controller: key.controller, paramsId: key.params.id },
    lines: [
      `Key ${signer(describeKey(key))}`,
      ...columns([
        ['Controller', controller],
        ['Parameters', key.params.id],
      ]),
    ],
  };
}

export function showRoute(route: Route): Result {
  return {
    json: { routeId: route.id, paramsId: route.params.id, keys: route.keys.map((key) => showKey(key).json) },
    lines: [
      `Route ${route.id} (${NAMES_NOTE})`,
      ...columns(route.keys.map((key, i) => [`${i + 1}`, signer(describeKey(key))])),
      ...showParams(route.params).lines,
    ],
  };
}

function requestLines({ type, fields, context, digest, warnings }: RequestReview): string[] {
  return [
    ...(type ? [type, ...fieldRows(fields), '', 'Valid for', ...fieldRows(context), ''] : []),
    `Digest ${digest}`,
    ...warnings.map((warning) => `Warning: ${warning}`),
    '',
  ];
}

export function showReview(review: Review | BatchReview): Result {
  const { routeId, steps, status, pinned, summary } = review;
  const requests =
    'requests' in review
      ? review.requests.flatMap((request, i, all) => [
          `--- ${i + 1} of ${all.length} in the batch`,
          ...requestLines(request),
        ])
      : requestLines(review);
  const width = `${steps.length}`.length;
  return {
    json: review,
    failed: status === 'invalid' || status === 'other-route',
    lines: [
      ...requests,
      `Route ${routeId} (${NAMES_NOTE})`,
      ...columns(steps.map((step, i) => [`${`${i + 1}`.padStart(width)} ${step.state}`, signer(step)])),
      '',
      ...(pinned
        ? []
        : ["Warning: The route is the file's own. Pass --route to check it against one that you trust."]),
      summary,
    ],
  };
}

/** A result, with word of the file that was written. */
export function wrote({ json, lines }: Result, path: string): Result {
  return { json: { ...json, file: path }, lines: [...lines, `Wrote ${path}.`] };
}
