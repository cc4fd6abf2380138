/** A warning has a rank, so that where there is room for only a few, those are the worst. */

/** The worst first. */
const RANKS = ['control', 'power', 'loss', 'notice'] as const;

export interface Warning {
  /**
   * - `control`: everything could be taken, or we cannot tell.
   * - `power`: someone gains or loses a power that has bounds.
   * - `loss`: a payment may not be what it seems.
   * - `notice`: it may fail, or outlive its purpose.
   */
  readonly rank: (typeof RANKS)[number];
  readonly text: string;
}

export const warn = (rank: Warning['rank'], text: string): Warning[] => [{ rank, text }];

/** The verdict on what we read in full, and which does no more than its sentence says. */
export const UNDERSTOOD: readonly Warning[] = [];

export const prefixed = (start: string, warnings: readonly Warning[]): Warning[] =>
  warnings.map(({ rank, text }) => ({ rank, text: `${start} ${text}` }));

export const worstFirst = (warnings: readonly Warning[]): string[] =>
  RANKS.flatMap((rank) => warnings.filter((warning) => warning.rank === rank).map(({ text }) => text));
