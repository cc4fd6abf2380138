/** How each value looks on a terminal, and in JSON. */
import { describeKey, describePerson, type BatchReview, type Member, type Review } from '../review/review.js';
import type { Facts } from '../review/facts.js';
import type { Reading } from '../review/reading.js';
import type { Field, RequestReview } from '../review/request.js';
import type { Route } from '../approval/route.js';
import { quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Transcript } from '../schemes/ceremony.js';
import { standardParams, type Params } from '../schemes/params.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { bookTitle, counted } from '../review/words.js';
import { stateLabel, type ApprovalState } from '../review/state.js';
import { columns, type Result } from './command.js';

const RECAP_WARNINGS = 5;
const NAMES_NOTE = 'names are labels; the ids are what counts';

/** The id comes first, so that no name can push it aside. */
export function signer({ keyId, name, source }: Pick<Member, 'keyId' | 'name' | 'source'>): string {
  return [keyId, ...(name === undefined ? [] : [`"${name}"`]), ...(source ? [`(${source})`] : [])].join('  ');
}

function fieldRows(fields: readonly Field[]): string[] {
  return columns(fields.map(({ label, value, note }) => [label, note ? `${value}  (${note})` : value]));
}

const paramsLabel = ({ id }: Params) => (id === standardParams.id ? `${id} (standard)` : id);

export function showParams(params: Params): Result {
  return { json: { paramsId: params.id }, lines: [`Parameters ${paramsLabel(params)}`] };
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
        ['Parameters', paramsLabel(key.params)],
      ]),
    ],
  };
}

/** A step of one key is one row. A step of several has a heading, such as "2 of these 3". */
function stepLines(
  steps: readonly { quorum: number; rows: (readonly [state: string, key: string])[] }[],
): string[] {
  const width = `${steps.length}`.length;
  return columns(
    steps.flatMap(({ quorum, rows }, i) => {
      const number = `${i + 1}`.padStart(width);
      const labelled = (prefix: string) =>
        rows.map(([state, key]) => [`${prefix} ${state}`.trimEnd(), key] as const);
      if (rows.length === 1) return labelled(number);
      return [[number, `${quorum} of these ${rows.length}:`] as const, ...labelled(' '.repeat(width))];
    }),
  );
}

/** @param facts With a book, the lines have its names. The JSON is the route's own either way. */
export function showRoute(route: Route, facts?: Facts): Result {
  const { id, params, keys, steps } = route;
  const book = facts?.book;
  const name = book?.routes.find(({ routeId }) => routeId === id)?.name;
  const note = book ? name && `${quote(name)} in ${bookTitle(book)}` : NAMES_NOTE;
  return {
    json: {
      routeId: id,
      paramsId: params.id,
      keys: keys.map((key) => showKey(key).json),
      steps: steps.map((step) => ({ quorum: step.quorum, keyIds: step.keys.map((key) => key.id) })),
    },
    lines: [
      `Route ${id}${note ? ` (${note})` : ''}`,
      ...stepLines(
        steps.map((step) => ({
          ...step,
          rows: step.keys.map((key) => ['', signer(describePerson(key, facts))] as const),
        })),
      ),
      ...showParams(params).lines,
    ],
  };
}

const warningLine = (warning: string) => `Warning: ${warning}`;

export const effectLines = (effects?: readonly string[]) =>
  effects ? ['What would happen', ...effects.map((effect) => `  ${effect}`)] : [];

export function readingLines({
  headline,
  notes,
  items,
  details = [],
  totals,
  effects,
  warnings,
}: Reading): string[] {
  const width = `${items.length}`.length;
  const sections = [
    [headline, ...notes.map((note) => `  ${note}`)],
    columns(items.map((item, i) => [`${i + 1}`.padStart(width), item])),
    details.map((row) => `  ${row}`),
    totals.map((total) => `Total: ${total}`),
    effectLines(effects),
    warnings.map(warningLine),
  ];
  return sections.filter((lines) => lines.length > 0).flatMap((lines, i) => (i > 0 ? ['', ...lines] : lines));
}

/** What stands beside a question, since a long review pushes its own start out of sight. */
export function recapLines({ headline, warnings }: Reading): string[] {
  const more = warnings.length - RECAP_WARNINGS;
  return [
    headline,
    ...warnings.slice(0, RECAP_WARNINGS).map(warningLine),
    ...(more > 0 ? [warningLine(`Read the ${counted(more, 'other warning')} above.`)] : []),
  ];
}

function requestLines(request: RequestReview, raw: boolean): string[] {
  const { reading, isDecoded, type, fields, context, digest, warnings } = request;
  const fieldLines = (name: string) =>
    isDecoded && !raw ? ['Pass --raw to see the raw fields.'] : [name, ...fieldRows(fields)];
  const shown = new Set(reading.warnings);
  return [
    ...readingLines(reading),
    '',
    ...(type ? [...fieldLines(type), '', 'Valid for', ...fieldRows(context), ''] : []),
    `Digest ${digest}`,
    ...warnings.filter((warning) => !shown.has(warning)).map(warningLine),
    '',
  ];
}

function batchLines({ reading, requests }: BatchReview, raw: boolean): string[] {
  return [
    // Each member's details follow, with the member.
    ...readingLines({ ...reading, details: [] }),
    '',
    ...requests.flatMap((request, i) => [
      `--- ${i + 1} of ${requests.length} in the batch`,
      ...requestLines(request, raw),
    ]),
  ];
}

export function showReview(
  review: Review | BatchReview,
  { raw = false }: { raw?: boolean | undefined } = {},
): Result {
  const { routeId, status, pinned, summary } = review;
  const requests = 'requests' in review ? batchLines(review, raw) : requestLines(review, raw);
  return {
    json: review,
    failed: status === 'invalid' || status === 'other-route',
    lines: [
      ...requests,
      `Route ${routeId}${review.steps.some(({ source }) => source) ? '' : ` (${NAMES_NOTE})`}`,
      ...stepLines(
        review.quorums.map((quorum, i) => ({
          quorum,
          rows: review.steps
            .filter(({ step }) => step === i + 1)
            .map((member) => [member.state, signer(member)] as const),
        })),
      ),
      '',
      ...(pinned
        ? []
        : ["Warning: The route is the file's own. Pass --route to check it against one that you trust."]),
      summary,
    ],
  };
}

export const stateLine = (state: ApprovalState) => `${stateLabel(state)}. ${state.reason}`;

/** A result, with word of the file that was written. */
export function wrote({ json, lines }: Result, path: string): Result {
  return { json: { ...json, file: path }, lines: [...lines, `Wrote ${path}.`] };
}
