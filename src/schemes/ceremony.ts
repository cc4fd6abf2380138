/**
 * A setup that nobody has to trust. The parameters are the sum of everyone's shares, so their secrets
 * are unknown if a single contributor forgets its own.
 *
 *     share   = a·G ‖ b·G ‖ commit(a, b)
 *     c       = scalar(keccak256(tag("contribution") ‖ previous ‖ share ‖ k1·G ‖ k2·G))
 *     proof   = c ‖ k1 + c·a ‖ k2 + c·b
 *     receipt = keccak256(tag("receipt") ‖ previous ‖ share ‖ proof), which is the next `previous`
 *
 * The proof stops the last contributor from choosing a share that cancels all the others.
 */
import { at, snapshot } from '../base/arrays.js';
import { readHash, type BytesLike, type Hex } from '../curve/bytes.js';
import { g1 } from '../curve/encoding.js';
import { hashToScalar, hedgedScalars, keccak, randomScalars, tag } from '../curve/hash.js';
import { combine, G, G1, G2, multiplySecret } from '../curve/points.js';
import { decodeProof, encodeProof, Fr } from '../curve/scalars.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import { pairBytes, toPairs, weigh } from './equation.js';
import { Params, paramsFromSecret } from './params.js';

const MAX_CONTRIBUTIONS = 1024;

/** One contributor's public record. */
export interface Contribution {
  /** Encoded like parameters, compressed: 192 bytes. */
  readonly share: Hex;
  readonly proof: Hex;
  readonly receipt: Hex;
}

/** The contributions so far, in order. It is plain JSON, and holds no secret. */
export type Transcript = readonly Contribution[];

export interface VerifyOptions extends ProgressOptions {
  /**
   * Receipts that the transcript must hold. Anyone can make up a whole transcript or cut off its end,
   * so only your own receipt, or that of someone you trust, shows that an honest share is in it.
   */
  readonly receipts?: readonly BytesLike[] | undefined;
}

/** A contribution does not hold. */
export class ContributionError extends OrderedMultisigError {
  override name = 'ContributionError';
  /** Which one, counted from 1. */
  readonly number: number;

  constructor(number: number, reason: string) {
    super('INVALID_CONTRIBUTION', `Contribution ${number} is refused. ${reason}`);
    this.number = number;
  }
}

function challenge(previous: Hex, share: Params, R: readonly G1[]): bigint {
  return hashToScalar(tag('contribution'), previous, share.toBytes('evm'), g1.encode(R, 'evm'));
}

function receiptFor(previous: Hex, share: Params, proof: Hex): Hex {
  return keccak(tag('receipt'), previous, share.toBytes('evm'), proof);
}

function checkContribution(previous: Hex, contribution: Contribution): { share: Params; receipt: Hex } {
  const share = Params.fromBytes(contribution?.share);
  const [c, s1, s2] = decodeProof(contribution.proof);
  const R = [
    combine(G1, [G, share.start.B], [s1, Fr.neg(c)]),
    combine(G1, [G, share.start.C], [s2, Fr.neg(c)]),
  ];
  ensure(
    challenge(previous, share, R) === c,
    'INVALID_PROOF',
    'Its proof does not hold at this place: it was changed, moved or repeated, or one before it was dropped.',
  );
  const receipt = receiptFor(previous, share, contribution.proof);
  ensure(
    readHash(contribution.receipt, 'A receipt') === receipt,
    'INVALID_PROOF',
    'Its receipt does not match it.',
  );
  return { share, receipt };
}

/** Checks a transcript that is to grow by `room` more, and gives its shares and its last receipt. */
function replay(
  input: Transcript,
  { receipts = [], onProgress }: VerifyOptions,
  room = 0,
): { shares: Params[]; last: Hex } {
  const transcript = snapshot(input, 'contributions');
  ensure(
    transcript.length + room <= MAX_CONTRIBUTIONS,
    'LIMIT_EXCEEDED',
    `A ceremony has at most ${MAX_CONTRIBUTIONS} contributions.`,
  );
  const missing = new Set(snapshot(receipts, 'receipts').map((receipt) => readHash(receipt, 'A receipt')));
  const shares: Params[] = [];
  let last = tag('ceremony');
  for (const contribution of transcript) {
    try {
      const { share, receipt } = checkContribution(last, contribution);
      shares.push(share);
      last = receipt;
    } catch (error) {
      throw error instanceof OrderedMultisigError
        ? new ContributionError(shares.length + 1, error.message)
        : error;
    }
    missing.delete(last);
    onProgress?.(shares.length, transcript.length);
  }
  const [absent] = missing;
  ensure(
    absent === undefined,
    'MISSING_RECEIPT',
    `Receipt ${absent} is not in the transcript: either contribution ${transcript.length + 1} onward was cut off, or the transcript was replaced.`,
  );
  return { shares, last };
}

/** An empty transcript. */
export function start(): Transcript {
  return Object.freeze([]);
}

/**
 * Checks the transcript, and adds a share whose secrets never leave this call. Keep the receipt.
 *
 * @example
 * const { transcript, receipt } = ceremony.contribute(ceremony.start());
 */
export function contribute(
  transcript: Transcript,
  options: VerifyOptions = {},
): { transcript: Transcript; receipt: Hex } {
  const { last } = replay(transcript, options, 1);
  const secret = at(toPairs(randomScalars(2)), 0);
  const share = paramsFromSecret(secret);
  const k = at(toPairs(hedgedScalars('nonce/contribution', pairBytes([secret]), [last], 2)), 0);
  const c = challenge(
    last,
    share,
    k.map((nonce) => multiplySecret(G, nonce)),
  );
  const proof = encodeProof([c, ...weigh([k, secret], [1n, c])]);
  const receipt = receiptFor(last, share, proof);
  return {
    transcript: Object.freeze([...transcript, Object.freeze({ share: share.toHex(), proof, receipt })]),
    receipt,
  };
}

/** Throws a `ContributionError` for the first contribution that does not hold, or `MISSING_RECEIPT`. */
export function verify(transcript: Transcript, options: VerifyOptions = {}): void {
  replay(transcript, options);
}

/** Checks the transcript as `verify` does, and sums it to parameters. Everyone gets the same ones. */
export function finish(transcript: Transcript, options: VerifyOptions = {}): Params {
  const { shares } = replay(transcript, options);
  ensure(shares.length > 0, 'INVALID_ARGUMENT', 'Nobody has contributed yet.');
  return new Params(
    shares.reduce((sum, share) => sum.add(share.start.B), G1.ZERO),
    shares.reduce((sum, share) => sum.add(share.start.C), G1.ZERO),
    shares.reduce((sum, share) => sum.add(share.U), G2.ZERO),
  );
}
