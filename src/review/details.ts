/** What a sentence has no room for: long arguments, many NFTs, and the calls inside a call. */
import { excerpt } from '../base/text.js';
import type { Action } from './actions.js';
import { lineOf, rowsOf } from './calls/arguments.js';
import type { Facts } from './facts.js';
import { everyCall } from './nesting.js';
import type { Plan } from './plan.js';
import { sentenceOf, showItem } from './sentences.js';

export const indented = (rows: readonly string[]) => rows.map((row) => `  ${row}`);

function contentsOf(action: Action, facts?: Facts): { title: string; rows: string[] } | undefined {
  if (action.kind === 'sendItems' && action.items.length > 1)
    return { title: 'The NFTs', rows: action.items.map(showItem) };
  if (action.kind !== 'named' || lineOf(action.args, facts) !== undefined) return undefined;
  return { title: `The arguments of ${excerpt(action.name)}`, rows: rowsOf(action.args, facts) };
}

export function detailsOf(plan: Plan, facts?: Facts): string[] {
  return everyCall(plan).flatMap(({ action, label, isCounted }) => {
    const contents = contentsOf(action, facts);
    const rows = indented(contents?.rows ?? []);
    if (isCounted) return [`${label}: ${sentenceOf(action, plan.chainId, facts)}`, ...rows];
    return contents
      ? [`${contents.title}${label === 'This' ? '' : ` in ${label.toLowerCase()}`}:`, ...rows]
      : [];
  });
}
