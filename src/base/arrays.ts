import { ensure } from './errors.js';

/** `items[index]`, where the index is known to be in range. */
export function at<T>(items: readonly T[], index: number): T {
  const item = items.at(index);
  if (item === undefined) throw new RangeError(`No item at index ${index}.`);
  return item;
}

/** A frozen copy of a caller's array, which the caller can no longer change under a finished check. */
export function snapshot<T>(items: readonly T[], what: string): readonly T[] {
  ensure(Array.isArray(items), 'INVALID_ARGUMENT', `Expected an array of ${what}.`);
  return Object.freeze(Array.from<T>(items));
}
