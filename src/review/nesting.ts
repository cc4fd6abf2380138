/** Every call of a plan, the inner ones included, each with the label by which a review points to it. */
import type { Action, Relay } from './actions.js';

export interface Placed {
  readonly action: Action;
  /** Such as "This", "Call 2", "Call 2.1" or "Inner call 1". */
  readonly label: string;
  /** The contract that makes it, if that is not the holder. */
  readonly relay: Relay | undefined;
  /** Whether it is one of several inside another call, whose sentence then only counts them. */
  readonly isCounted: boolean;
}

export function everyCall({ actions }: { readonly actions: readonly Action[] }, noun = 'Call'): Placed[] {
  const isList = actions.length > 1;
  function place(action: Action, path: number[], relay?: Relay, isCounted = false): Placed[] {
    const label = path.length === 0 ? 'This' : `${isList ? noun : 'Inner call'} ${path.join('.')}`;
    const inner = 'inner' in action ? action.inner : undefined;
    const carried = inner?.actions.flatMap((each, i, all) =>
      place(each, [...path, i + 1], inner.relay ?? relay, all.length > 1),
    );
    return [{ action, label, relay, isCounted }, ...(carried ?? [])];
  }
  return actions.flatMap((action, i) => place(action, isList ? [i + 1] : []));
}

export const everyAction = (plan: { readonly actions: readonly Action[] }) =>
  everyCall(plan).map(({ action }) => action);
