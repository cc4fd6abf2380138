import { statSync } from 'node:fs';

// About a dozen keys, from which mcl saves more than it takes to start.
const WORTHWHILE_BYTES = 12_000;

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** Starts mcl if the files that the arguments name could hold many keys. Files are read in one go, so it cannot start later. */
export async function prepareFor(argv: readonly string[]): Promise<void> {
  const paths = argv.flatMap((word) => word.replace(/^(--[\w-]+=)?(\d+:)?/, '').split(','));
  if (paths.reduce((sum, path) => sum + sizeOf(path), 0) < WORTHWHILE_BYTES) return;
  await (await import('../approval/mcl-keys.js')).speedUpRoutes();
}
