/** All that is shown of one approval or batch: at a glance, and then with what its chain says. */
import type { Provider } from 'ethers';
import { Approval } from '../../approval/approval.js';
import { calldataOf } from '../../chain/lifecycle/calldata.js';
import { gatherFacts } from '../../chain/lifecycle/describe.js';
import { isExecutable } from '../../chain/lifecycle/execute.js';
import { approvalState } from '../../chain/lifecycle/state.js';
import { Connection } from '../../chain/node/connection.js';
import { readRules } from '../../chain/safe/module.js';
import type { Hex } from '../../curve/bytes.js';
import { encodeFile } from '../../files/formats.js';
import type { Inbox } from '../../inbox/client/inbox.js';
import type { InboxItem } from '../../inbox/client/items.js';
import { explainChange } from '../../inbox/client/pins.js';
import { repeatsIn } from '../../inbox/client/repeats.js';
import { requestOf } from '../../requests/kinds.js';
import { whatAdviceCannotDo } from '../../review/advice.js';
import { inBookNames } from '../../review/book.js';
import { chainIdsOf } from '../../review/chains.js';
import type { Facts } from '../../review/facts.js';
import { describePerson, reviewSigned } from '../../review/review.js';
import { factsAtHand, requestsIn } from '../../review/sources.js';
import { isLive, stateWithoutChain, type ApprovalState } from '../../review/state.js';
import { nameOf, showPeriod } from '../../review/words.js';
import { PATIENCE, reasonOf } from './chain.js';
import { deadlineOf, gistOf, otherAccountOf, stageOfItem, stageOfState } from './gist.js';
import type { Host } from './inputs.js';
import { showGroup } from './names.js';
import { openSubject, type About, type Opened } from './subject.js';

const KEEP_REPEATS_MS = 60_000;
let repeats: { digest: Hex; until: number; warnings: string[] } | undefined;

export const repeatWarnings = (inbox: Inbox, approval: Approval, facts: Facts) =>
  repeatsIn(inbox, approval, facts, ({ requester, createdAt, transaction, chain }, payments) => {
    const lead =
      (transaction ?? chain?.transaction) ? 'This may have been paid already' : 'This may pay twice';
    return `${lead}: on ${createdAt.slice(0, 10)}, ${requester} also asked to pay ${payments}.`;
  });

export function describeChange(change: InboxItem['routeChange'], facts: Facts) {
  return (
    change && {
      summary: explainChange(change, facts),
      joining: change.joining.map((key) => describePerson(key, facts)),
      leaving: change.leaving.map((key) => describePerson(key, facts)),
    }
  );
}

/** What the inbox says of it. No signature covers any of this. */
function saidOf(item: InboxItem, { team, survey }: Opened, facts: Facts) {
  const { approval, routeChange, ...said } = item;
  const change = team?.vouchesFor(approval.route.id) ? undefined : describeChange(routeChange, facts);
  return { ...said, ...stageOfItem(item, survey), change, advice: whatAdviceCannotDo(approval) };
}

/** @param isConfirmed Whether its contract was seen to take this route. */
function reviewOf(opened: Opened, facts: Facts, isConfirmed = false, more: readonly string[] = []) {
  const { signed, trust, team } = opened;
  // The reader's own route file comes first, even if the contract takes another route.
  const isVouched = (isConfirmed && !team?.isHearsay) || team?.vouchesFor(signed.route.id);
  const routeId = trust.routeId ?? (isVouched ? signed.route.id : undefined);
  const review = reviewSigned(signed, { ...trust, routeId, facts });
  const gist = gistOf(signed, review.reading, facts);
  const other = otherAccountOf(signed, opened.survey);
  const foreign = other ? [`This is not for your team's account, but for ${other}.`] : [];
  return { ...gist, review, cautions: [...foreign, ...gist.cautions, ...more] };
}

/** Whose wallet may submit it, and whose may stop it. With no list of submitters, anyone's may. */
async function powersOver(approval: Approval, connection: Connection, { survey }: Opened) {
  const request = requestOf(approval);
  const keyHolders = approval.route.steps.flatMap(({ quorum, keys }) =>
    quorum === keys.length ? keys.map(({ controller }) => controller) : [],
  );
  if (request.kind !== 'safeCalls') return { stoppers: keyHolders };
  const known = survey.standing?.rules;
  const rules =
    known?.module === request.contract
      ? known
      : await readRules(connection, request.safe, request.moduleVersion);
  const guardians = request.moduleVersion === 2 ? [...rules.owners, ...rules.guardians] : [];
  return {
    submitters: rules.isOpen ? undefined : [...rules.owners, ...rules.submitters],
    stoppers: [...guardians, ...keyHolders],
    guardians,
    wait:
      rules.delay > 0 && rules.routeId === approval.route.id ? showPeriod(BigInt(rules.delay)) : undefined,
  };
}

/** When the transaction that ended it was mined, and whose wallet sent it, if that can be said in words. */
async function endOf(hash: Hex, provider: Provider, { survey }: Opened, facts: Facts) {
  const receipt = await provider.getTransactionReceipt(hash);
  // An inbox relays a block only by its number.
  const block = receipt && (await provider.getBlock(receipt.blockNumber));
  if (!receipt || !block) return undefined;
  const [from, { owners = [], guardians = [] } = {}] = [receipt.from as Hex, survey.standing?.rules];
  const role = owners.includes(from)
    ? 'an owner of the Safe'
    : guardians.includes(from)
      ? 'a guardian of the Safe'
      : undefined;
  return { at: block.timestamp, by: nameOf(from, facts) ?? role };
}

/** Searching the inbox verifies many items, so its answer is kept for a while. */
async function repeatsOf({ signed, team }: Opened, facts: Facts): Promise<string[]> {
  if (!team || !(signed instanceof Approval)) return [];
  if (repeats?.digest !== signed.digest || repeats.until < Date.now()) {
    const warnings = await repeatWarnings(team.inbox, signed, facts).catch((error: unknown) => [
      `The inbox was not searched for the same payment. ${reasonOf(error)}`,
    ]);
    repeats = { digest: signed.digest, until: Date.now() + KEEP_REPEATS_MS, warnings };
  }
  return repeats.warnings;
}

export const examineJobs = {
  async glance(input: About, host: Host) {
    const opened = await openSubject(input, host);
    const { signed, hand, item, team, connect } = opened;
    const facts = factsAtHand(signed, hand, connect && { tokens: new Map() });
    const shown = reviewOf(opened, facts);
    const approval = signed instanceof Approval ? signed : undefined;
    const request = approval && requestOf(approval);
    const deadline = approval && deadlineOf(approval);
    const said = item && saidOf(item, opened, facts);
    return {
      ...shown,
      said,
      stage: said?.stage ?? stageOfState(signed, stateWithoutChain(signed, Date.now() / 1000)),
      /** The same for the same requests, wherever they come from. */
      key: [signed.route.id, ...requestsIn(signed).map(({ digest }) => digest)].join(),
      kind: request?.kind,
      newRoute: request && 'newRoute' in request ? request.newRoute : undefined,
      safe: request?.kind === 'safeCalls' ? request.safe : undefined,
      chainId: chainIdsOf(signed).find(Boolean),
      deadline: deadline === undefined ? undefined : Number(deadline),
      signatures: signed.signers.length,
      next: approval?.next && showGroup(approval.eligible, approval.needed, facts),
      hasChain: connect !== undefined,
      /** Whether the team's account, and no choice of the reader's, decides which routes count. */
      hasMainRoute: team?.inbox.account !== undefined && opened.survey.standing?.routes.length !== 0,
      isHearsay: team?.isHearsay === true,
      isFollowed: (await team?.hasRelay()) === true,
      isExecutable: isExecutable(signed),
      calldata: shown.review.status === 'approved' ? calldataOf(signed) : undefined,
      file: item && encodeFile(item.approval),
    };
  },

  /** As much as the chain will say. What it gave before it failed still holds. */
  async lookUp(input: About, host: Host) {
    const opened = await openSubject(input, host);
    const { signed, hand, connect } = opened;
    let facts = factsAtHand(signed, hand, connect && { tokens: new Map() });
    const found: {
      state?: ApprovalState;
      blockTime?: number;
      powers?: Awaited<ReturnType<typeof powersOver>>;
      end?: Awaited<ReturnType<typeof endOf>>;
      problem?: string;
    } = {};
    try {
      const provider = await connect?.();
      if (provider) {
        const connection = new Connection(provider, PATIENCE);
        facts = await gatherFacts(signed, { ...PATIENCE, provider, ...hand });
        // It is read first, so that the state is of no earlier block.
        found.blockTime = await connection.blockTime();
        const state = await approvalState(provider, signed, PATIENCE);
        found.state = { ...state, reason: inBookNames(state.reason, signed, facts) };
        if (signed instanceof Approval && !state.isFinal)
          found.powers = await powersOver(signed, connection, opened);
        // The state holds without it.
        if (state.transaction)
          found.end = await endOf(state.transaction, provider, opened, facts).catch(() => undefined);
      }
    } catch (error) {
      found.problem = reasonOf(error);
    }
    const { state, blockTime } = found;
    const again = !state || isLive(state) ? await repeatsOf(opened, facts) : [];
    return {
      ...found,
      ...reviewOf(opened, facts, state?.isRouteInForce, again),
      stage: state && stageOfState(signed, state, blockTime),
      signatures: signed.signers.length,
    };
  },
};

export type Glance = Awaited<ReturnType<typeof examineJobs.glance>>;
export type LookUp = Awaited<ReturnType<typeof examineJobs.lookUp>>;
