/** What a request does, in sentences. It is plain data, already escaped, and needs no I/O. */
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { readAddress } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { SafeCall } from '../requests/safe.js';
import { decodeOwnerCalls } from './decode.js';
import type { Facts } from './facts.js';
import { holderNote, notesOf, tokenNotes, tokensOf } from './notes.js';
import { lookalikeWarnings, plainHeadline } from './plain.js';
import { planOf, type Plan } from './plan.js';
import { sentenceOf } from './sentences.js';
import { partsOf, spansChains, totalsOf } from './summary.js';
import { warningsOf } from './warnings.js';
import { counted, listed } from './words.js';

/** So that a file cannot make its reader's RPC work for long. */
const MAX_TOKENS = 100;

export interface Reading {
  readonly headline: string;
  /** A sentence for each call, or each member of a batch. A lone call is the headline, and has none. */
  readonly items: readonly string[];
  readonly totals: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

function readPlan(plan: Plan, facts?: Facts): Reading {
  const sentences = plan.actions.map((action) => sentenceOf(action, plan.chainId, facts));
  const isList = sentences.length > 1;
  const headline = isList ? `Make ${listed(partsOf([plan], facts))}` : (sentences[0] ?? 'Make no calls');
  return {
    headline: plan.refund ? `${headline}, and pay a gas refund` : headline,
    items: isList ? sentences : [],
    totals: isList ? totalsOf([plan], facts) : [],
    notes: notesOf(plan, facts),
    warnings: warningsOf(plan, facts),
  };
}

function readPlain(approval: Approval, facts?: Facts): Reading {
  const headline = plainHeadline(approval, facts);
  return { headline, items: [], totals: [], notes: [], warnings: lookalikeWarnings(approval) };
}

const plansOf = (requests: readonly Approval[]) => requests.flatMap((request) => planOf(request) ?? []);

export function readRequest(approval: Approval, facts?: Facts): Reading {
  const plan = planOf(approval);
  return plan ? readPlan(plan, facts) : readPlain(approval, facts);
}

/** Calls that a Safe's owners are to run. */
export function readOwnerCalls(
  safe: Hex,
  chainId: string,
  calls: readonly SafeCall[],
  facts?: Facts,
): Reading {
  const address = readAddress(safe, "The Safe's address");
  return readPlan({ holder: 'Safe', address, chainId, actions: decodeOwnerCalls(address, calls) }, facts);
}

/** Facts are of one chain. On another, the same address may be another token, or another person's. */
export function factsFor(batch: Batch, facts: Facts | undefined): Facts | undefined {
  return facts && spansChains(plansOf(batch.requests)) ? { tokens: facts.tokens && new Map() } : facts;
}

export function readBatch(batch: Batch, given?: Facts): Reading {
  const { requests } = batch;
  const [plans, facts] = [plansOf(requests), factsFor(batch, given)];
  const members = requests.map((request) => readRequest(request, facts));
  const [others, refunds] = [requests.length - plans.length, plans.filter(({ refund }) => refund).length];
  const parts = [
    ...(others > 0 ? [counted(others, 'request that is in no total', 'requests that are in no total')] : []),
    ...(refunds > 0 ? [counted(refunds, 'gas refund')] : []),
    ...partsOf(plans, facts),
  ];
  const notes = [
    ...plans.map((plan) => holderNote(plan, facts)),
    ...plans.flatMap((plan) => tokenNotes(plan, facts)),
  ];
  return {
    headline: `A batch of ${counted(requests.length, 'approval')}: ${listed(parts) || 'no calls'}`,
    items: members.map(({ headline }) => headline),
    totals: totalsOf(plans, facts),
    notes: [...new Set(notes)],
    warnings: members.flatMap(({ warnings }, i) =>
      warnings.map((warning) => `Approval ${i + 1}: ${warning}`),
    ),
  };
}

/** The tokens to look up for `Facts`: the first 100, each once. Any others are shown in raw units. */
export function tokensIn(signed: Approval | Batch): Hex[] {
  const plans = plansOf(signed instanceof Batch ? signed.requests : [signed]);
  return spansChains(plans) ? [] : tokensOf(plans).slice(0, MAX_TOKENS);
}
