/** Whose turn it is, in words. */
import { at } from '../base/arrays.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { Hex } from '../curve/bytes.js';
import type { Params } from '../schemes/params.js';
import { labelOf, type CertifiedKey } from '../schemes/public-key.js';
import type { Route } from './route.js';

/** As much of an approval as says whose turn it is. */
interface Standing {
  readonly route: Route;
  readonly signers: readonly CertifiedKey[];
  readonly step: number | undefined;
  readonly eligible: readonly CertifiedKey[];
  readonly needed: number;
  readonly next: CertifiedKey | undefined;
}

const NAMED_AT_MOST = 6;

/** As in "bo, cy and di". */
export function listKeys(keys: readonly CertifiedKey[]): string {
  const labels = keys.slice(0, NAMED_AT_MOST).map(labelOf);
  if (keys.length > NAMED_AT_MOST) labels.push(`${keys.length - NAMED_AT_MOST} more`);
  return [labels.slice(0, -1).join(', '), labels.at(-1)].filter(Boolean).join(' and ');
}

/** No signature covers a key's label, so a sentence that uses any of these ends by saying what they are. */
export const byLabels = (keys: readonly CertifiedKey[]) =>
  keys.some(({ name }) => name !== undefined) ? ", by the route file's own labels" : '';

/** One key, in the middle of a sentence. */
export const labelWithId = (key: CertifiedKey) =>
  key.name === undefined ? `key ${key.id}` : `${labelOf(key)} (the route file's own label for ${key.id})`;

/**
 * As in "manager (2 of 3) signs next", or "one more of bo and cy signs step 2". It must be unfinished.
 *
 * @param names Those of the keys that may sign.
 */
export function turnIn({ route, eligible, needed, step = 0 }: Standing, names: string): string {
  const { quorum } = at(route.steps, step - 1);
  if (route.isPlain) return `${names} (${step} of ${route.steps.length}) signs next`;
  const count = `${needed === 1 ? 'one' : needed}${needed < quorum ? ' more' : ''} of `;
  return `${needed < eligible.length ? count : ''}${names} ${needed === 1 ? 'signs' : 'sign'} step ${step}`;
}

/** The turn by the route's labels, to end a sentence. */
export const whoIsNext = (approval: Standing) =>
  turnIn(approval, listKeys(approval.eligible)) + byLabels(approval.eligible);

function explainTurn(approval: Standing, keyId: string): string {
  const { route, signers, eligible, next, step = 0 } = approval;
  if (!next)
    return route.isPlain ? 'Everyone on the route has already signed.' : 'Every step already has its quorum.';
  const key = route.keys.find(({ id }) => id === keyId);
  if (!key) return `This key is not on the route: ${whoIsNext(approval)}.`;
  const own = 1 + route.steps.findIndex(({ keys }) => keys.includes(key));
  const place = route.isPlain
    ? `is ${own}`
    : `is in step ${own}${own < step ? ', which has its quorum' : ''}`;
  return `It is not this key's turn: ${turnIn(approval, listKeys(eligible))}, and ${labelOf(key)} ${signers.includes(key) ? 'has already signed' : place}${byLabels([...eligible, key])}.`;
}

/** The key is not one that may sign now. */
export class WrongTurnError extends OrderedMultisigError {
  override name = 'WrongTurnError';
  /** A key that may, unless the approval is finished. */
  readonly next: CertifiedKey | undefined;
  /** Every key that may. */
  readonly eligible: readonly CertifiedKey[];

  constructor(approval: Standing, keyId: string) {
    super('WRONG_TURN', explainTurn(approval, keyId));
    this.next = approval.next;
    this.eligible = approval.eligible;
  }
}

export function ensureTurn(approval: Standing, params: Params, keyId: Hex): void {
  ensure(
    params.id === approval.route.params.id,
    'WRONG_PARAMS',
    'This key was made for other parameters than the route.',
  );
  if (!approval.eligible.some(({ id }) => id === keyId)) throw new WrongTurnError(approval, keyId);
}
