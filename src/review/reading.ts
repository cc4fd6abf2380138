/** What a request does, in sentences. It is plain data, already escaped, and needs no I/O. */
import type { Approval } from '../approval/approval.js';
import type { Batch } from '../approval/batch.js';
import { readAddress } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { SafeCall } from '../requests/calls.js';
import { bookNotes, conflictWarnings } from './book.js';
import { withNamedCalls } from './calls/named.js';
import { decodeOwnerCalls } from './decode.js';
import { detailsOf, indented } from './details.js';
import { readEffects } from './effects.js';
import type { Facts } from './facts.js';
import { meaningOf, plansOf } from './meaning.js';
import { abiNotes, holderNote, notesOf, tokenNotes, tokensOf } from './notes.js';
import type { Plan } from './plan.js';
import { sentenceOf } from './sentences.js';
import type { Statement } from './statements.js';
import { partsOf, spansChains, totalsOf } from './summary.js';
import { epochNotes, validityWarnings } from './validity.js';
import { warningsOf } from './verdicts.js';
import { prefixed, worstFirst, type Warning } from './warning.js';
import { counted, listed } from './words.js';

export interface Reading {
  readonly headline: string;
  /** A sentence for each call, or each member of a batch. A lone call is the headline, and has none. */
  readonly items: readonly string[];
  /** Long arguments and inner calls, if there are any. A row is indented by two spaces for each level. */
  readonly details?: readonly string[];
  readonly totals: readonly string[];
  readonly notes: readonly string[];
  /** What would leave, arrive or change. It is there only if the calls were simulated, and worked. */
  readonly effects?: readonly string[];
  /** The worst first. With none, all of it was read, and it does no more than it says. */
  readonly warnings: readonly string[];
}

type Draft = Omit<Reading, 'warnings'> & { readonly warnings: readonly Warning[] };

const finish = ({ details = [], ...draft }: Draft): Reading => ({
  ...draft,
  ...(details.length > 0 && { details }),
  warnings: worstFirst(draft.warnings),
});

/** A plan is cached with its approval, and ABIs differ by reader. So they are applied to a copy, each time. */
const named = (plan: Plan, facts?: Facts): Plan =>
  facts?.functions?.size || facts?.bookFunctions?.size
    ? { ...plan, actions: withNamedCalls(plan.actions, facts) }
    : plan;

function withEffects(draft: Draft, requests: readonly Approval[], facts?: Facts): Reading {
  const { notes, warnings, ...effects } = readEffects(requests, facts);
  const plans = facts?.book ? plansOf(requests).map((plan) => named(plan, facts)) : [];
  return finish({
    ...draft,
    ...effects,
    notes: [...draft.notes, ...bookNotes(requests, plans, facts), ...notes],
    warnings: [...draft.warnings, ...warnings, ...(facts?.book ? conflictWarnings(facts.book) : [])],
  });
}

/** @param tokens Those of the whole batch, if the plan is in one. */
function readPlan(plan: Plan, facts?: Facts, tokens = new Set(tokensOf([plan]))): Draft {
  const sentences = plan.actions.map((action) => sentenceOf(action, plan.chainId, facts));
  const isList = sentences.length > 1;
  const headline = isList ? `Make ${listed(partsOf([plan], facts))}` : (sentences[0] ?? 'Make no calls');
  return {
    headline: plan.refund ? `${headline}, and pay a gas refund` : headline,
    items: isList ? sentences : [],
    details: detailsOf(plan, facts),
    totals: isList ? totalsOf([plan], facts) : [],
    notes: notesOf(plan, facts),
    warnings: warningsOf(plan, tokens, facts),
  };
}

function draftOf(approval: Approval, facts?: Facts, tokens?: Set<Hex>): Draft {
  const meaning = meaningOf(approval);
  const {
    headline,
    items = [],
    details = [],
    totals = [],
    notes = [],
    warnings,
  }: Statement & Partial<Draft> = typeof meaning === 'function'
    ? meaning(facts)
    : readPlan(named(meaning, facts), facts, tokens);
  return {
    headline,
    items,
    details,
    totals,
    notes: [...notes, ...epochNotes(approval)],
    warnings: [...warnings, ...validityWarnings(approval)],
  };
}

export const readRequest = (approval: Approval, facts?: Facts): Reading =>
  withEffects(draftOf(approval, facts), [approval], facts);

/** Calls that a Safe's owners are to run. */
export function readOwnerCalls(
  safe: Hex,
  chainId: string,
  calls: readonly SafeCall[],
  facts?: Facts,
): Reading {
  const address = readAddress(safe, "The Safe's address");
  return finish(
    readPlan({ holder: 'Safe', address, chainId, actions: decodeOwnerCalls(address, calls) }, facts),
  );
}

/** Facts are of one chain. On another, the same address may be another token, or another person's. */
export function factsFor(batch: Batch, facts: Facts | undefined): Facts | undefined {
  return facts && spansChains(plansOf(batch.requests))
    ? { tokens: facts.tokens && new Map(), functions: facts.functions }
    : facts;
}

export function readBatch(batch: Batch, given?: Facts): Reading {
  const { requests } = batch;
  const facts = factsFor(batch, given);
  const plans = plansOf(requests).map((plan) => named(plan, facts));
  const tokens = new Set(tokensOf(plans));
  const members = requests.map((request) => draftOf(request, facts, tokens));
  const [others, refunds] = [requests.length - plans.length, plans.filter(({ refund }) => refund).length];
  const parts = [
    ...(others > 0 ? [counted(others, 'request that is in no total', 'requests that are in no total')] : []),
    ...(refunds > 0 ? [counted(refunds, 'gas refund')] : []),
    ...partsOf(plans, facts),
  ];
  const notes = [
    ...plans.map((plan) => holderNote(plan, facts)),
    ...plans.flatMap((plan) => abiNotes(plan, facts)),
    ...plans.flatMap((plan) => tokenNotes(plan, facts)),
  ];
  const draft = {
    headline: `A batch of ${counted(requests.length, 'approval')}: ${listed(parts) || 'no calls'}`,
    items: members.map(({ headline }) => headline),
    details: members.flatMap(({ details = [] }, i) =>
      details.length > 0 ? [`Approval ${i + 1}:`, ...indented(details)] : [],
    ),
    totals: totalsOf(plans, facts),
    notes: [...new Set(notes)],
    warnings: members.flatMap(({ warnings }, i) => prefixed(`Approval ${i + 1}:`, warnings)),
  };
  return withEffects(draft, requests, facts);
}
