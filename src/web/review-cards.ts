/** Lays a review out. The SDK has already decided, and escaped, all that it says. */
import type { Field, RequestReview } from '../review/request.js';
import type { Member, RouteReview } from '../review/review.js';
import { card, code, el, hint, list, notice, type Tone } from './dom.js';

const TONES: Record<RouteReview['status'], Tone> = {
  approved: 'good',
  pending: 'plain',
  invalid: 'bad',
  'other-route': 'bad',
};
const STATES: Record<Member['state'], string> = {
  signed: 'Signed',
  next: 'Next',
  waiting: 'Waiting',
  skipped: 'Not needed',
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

/** @param isChoice Whether its step can do without some of its keys, so that none of them is "next". */
function memberBlock({ state, name, keyId }: Member, isChoice: boolean): HTMLElement {
  return el(
    'div',
    { className: `member ${state}` },
    el('span', { className: 'state' }, isChoice && state === 'next' ? 'May sign' : STATES[state]),
    el('bdi', { className: 'name' }, name ?? 'No name'),
    code(keyId),
  );
}

function stepItem(quorum: number, members: readonly Member[], number: number): HTMLElement {
  const state = (['unproven', 'next', 'signed'] as const).find((each) =>
    members.some((member) => member.state === each),
  );
  const signed = members.filter((member) => member.state === 'signed').length;
  const progress = state === 'next' && signed > 0 ? `: needs ${quorum - signed} more` : '';
  const isChoice = quorum < members.length;
  const rule = isChoice ? `Any ${quorum} of ${members.length}` : `All ${quorum}`;
  return el(
    'li',
    { className: state ?? 'waiting', ariaCurrent: state === 'next' ? 'step' : null },
    el(
      'span',
      { className: 'dot', ariaHidden: 'true' },
      state === 'signed' ? '✓' : state === 'unproven' ? '!' : `${number}`,
    ),
    members.length > 1 && el('span', { className: 'quorum' }, rule + progress),
    ...members.map((member) => memberBlock(member, isChoice)),
  );
}

export function routeCard({ steps, quorums, routeId }: RouteReview): HTMLElement {
  const items = quorums.map((quorum, i) =>
    stepItem(
      quorum,
      steps.filter(({ step }) => step === i + 1),
      i + 1,
    ),
  );
  return card(
    'Route',
    list('ol', 'steps', items),
    hint("Names are only labels; the ids are what counts. The route's id is ", code(routeId)),
  );
}
