export interface ProgressOptions {
  /** Called after each step of long work. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}
