/** Lays a review out. The SDK has already decided, and escaped, all that it says. */
import type { Field, RequestReview } from '../review/request.js';
import type { RouteReview, Step } from '../review/review.js';
import { card, code, el, hint, list, notice, type Tone } from './dom.js';

const TONES: Record<RouteReview['status'], Tone> = {
  approved: 'good',
  pending: 'plain',
  invalid: 'bad',
  'other-route': 'bad',
};
const STATES: Record<Step['state'], string> = {
  signed: 'Signed',
  next: 'Next',
  waiting: 'Waiting',
  unproven: 'Not proven',
};

function rows(fields: readonly Field[]): HTMLElement {
  const row = ({ label, value, note }: Field) =>
    el(
      'div',
      {},
      el('dt', {}, label),
      el(
        'dd',
        {},
        value.startsWith('0x') ? code(value) : el('bdi', {}, value),
        note && el('span', { className: 'note' }, note),
      ),
    );
  return list('dl', 'rows', fields.map(row));
}

export function statusNotices({ status, summary, pinned }: RouteReview): HTMLElement[] {
  // Anyone can make a route of their own, and sign all along it. That must not look like success.
  const verdict = notice(
    status === 'approved' && !pinned ? 'plain' : TONES[status],
    el('strong', {}, summary),
  );
  if (status === 'other-route') return [verdict];
  const route = pinned
    ? notice(status === 'invalid' ? 'plain' : 'good', 'The route matches the one that you trust.')
    : notice(
        'caution',
        'The route is the one that the sender chose. Add a route file that you trust, to check it.',
      );
  return [verdict, route];
}

export function requestCard(
  { type, fields, context, digest, warnings }: RequestReview,
  title: string,
): HTMLElement {
  return card(
    title,
    ...warnings.map((warning) => notice('caution', warning)),
    type && el('h3', {}, type),
    type && rows(fields),
    type && el('h3', {}, 'Valid for'),
    rows([...context, { label: 'Digest', value: digest }]),
  );
}

export function routeCard({ steps, routeId }: RouteReview): HTMLElement {
  const item = ({ state, name, keyId }: Step, index: number) =>
    el(
      'li',
      { className: state, ariaCurrent: state === 'next' ? 'step' : null },
      el(
        'span',
        { className: 'dot', ariaHidden: 'true' },
        { signed: '✓', unproven: '!', next: `${index + 1}`, waiting: `${index + 1}` }[state],
      ),
      el('span', { className: 'state' }, STATES[state]),
      el('bdi', { className: 'name' }, name ?? 'No name'),
      code(keyId),
    );
  return card(
    'Route',
    list('ol', 'steps', steps.map(item)),
    hint("Names are only labels; the ids are what counts. The route's id is ", code(routeId)),
  );
}
