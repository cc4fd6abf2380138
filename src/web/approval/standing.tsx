/** Where an approval stands: its signatures, and whether its route can be trusted. */
import type { RouteReview } from '../../review/review.js';
import { Notice, type Tone } from '../ui/layout.js';

const TONES: Record<RouteReview['status'], Tone> = {
  approved: 'good',
  pending: 'plain',
  invalid: 'bad',
  'other-route': 'bad',
};

export function Signatures({ review: { status, summary, pinned } }: { review: RouteReview }) {
  // Anyone can make a route of their own, and sign all along it. That must not look like success.
  return (
    <Notice tone={status === 'approved' && !pinned ? 'plain' : TONES[status]}>
      <strong>{summary}</strong>
    </Notice>
  );
}

export function RouteTrust({ review: { status, pinned } }: { review: RouteReview }) {
  if (status === 'other-route') return null;
  if (!pinned)
    return (
      <Notice tone="caution">
        The route is the one that the sender chose. Add a route file that you trust, to check it.
      </Notice>
    );
  return (
    <Notice tone={status === 'invalid' ? 'plain' : 'good'}>The route matches the one that you trust.</Notice>
  );
}
