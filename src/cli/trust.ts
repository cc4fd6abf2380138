/** What the user trusts, and an approval is held against: a route, and perhaps a document. */
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { isOfDocument } from '../requests/document.js';
import { reviewSigned, type BatchReview, type Review, type Trust } from '../review/review.js';
import { isLive, type ApprovalState } from '../review/state.js';
import { readHash } from '../curve/bytes.js';
import type { InboxItem } from '../inbox/client/items.js';
import { ensure } from '../base/errors.js';
import type { Args, Options, Result } from './command.js';
import { hashDocument, load } from './input.js';
import { COPIES, lookUp } from './reader.js';
import { showReview, stateLine } from './show.js';

export const ROUTE: Options = {
  route: { value: 'file', help: 'The route that you trust' },
  'route-id': { value: 'id', help: 'Or only its id' },
};

export const TRUST: Options = {
  ...ROUTE,
  ...COPIES,
  file: { value: 'file', help: 'The document that you expect it to approve' },
};

export function readTrust(args: Args): Trust {
  const given = args.oneOf('route', 'route-id');
  if (given === undefined) return {};
  if (given === 'route-id') return { routeId: readHash(args.get(given), '--route-id') };
  const route = load('route', args.get(given));
  return { route, routeId: route.id };
}

/** A route that the user has pinned is as good as one that they name. */
export function withPin(trust: Trust, item: InboxItem | undefined): Trust {
  return item && !item.routeChange ? { routeId: item.approval.route.id, ...trust } : trust;
}

/** Holds an approval or a batch against all that the user gave. */
export async function reviewOf(
  args: Args,
  signed: Approval | Batch,
  trust: Trust,
  mayFail = false,
): Promise<{ review: Review | BatchReview; shown: Result; trust: Trust; state: ApprovalState | undefined }> {
  const path = args.optional('file');
  if (path !== undefined) {
    ensure(!(signed instanceof Batch), 'INVALID_ARGUMENT', '--file goes with one approval, not a batch.');
    ensure(
      isOfDocument(signed, await hashDocument(path)),
      'WRONG_DOCUMENT',
      `The approval is not of the document ${path}.`,
    );
  }
  const { facts, state } = await lookUp(args, signed, { mayFail });
  const informed = { routeId: state?.isRouteInForce ? signed.route.id : undefined, ...trust, facts };
  const review = reviewSigned(signed, informed);
  const shown = showReview(review, { raw: args.flag('raw') });
  const isInVain = state && (state.obstacle ?? !isLive(state));
  const lines = isInVain ? shown.lines.toSpliced(-1, 0, `Warning: ${stateLine(state)}`) : shown.lines;
  return { review, shown: { ...shown, lines }, trust: informed, state };
}
