/**
 * A second library may take over the two slow steps of checking a certificate, where a program can
 * afford to load one. Both take public data only. noble does everything else, and words every refusal.
 */
import type { G2 } from './points.js';

export interface Accelerator {
  /** The point, if this is the one compressed spelling of a point in the subgroup. Otherwise noble decides. */
  decompress(bytes: Uint8Array): G2 | undefined;
  /** `Σ k_i·P_i`, for points in the subgroup. */
  combine(points: readonly G2[], scalars: readonly bigint[]): G2;
}

let current: Accelerator | undefined;

export const accelerator = () => current;

export function setAccelerator(next: Accelerator | undefined): void {
  current = next;
}
