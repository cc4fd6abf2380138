/** The job that is asked again and again. Its worker is kept, with what it has checked, and never holds a key. */
import type { Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { whoIsNext } from '../../approval/turn.js';
import { escapeText } from '../../base/text.js';
import { gatherFacts } from '../../chain/lifecycle/describe.js';
import { functionsIn } from '../../files/abi.js';
import { namesOn } from '../../files/address-book.js';
import { encodeFile } from '../../files/formats.js';
import type { Inbox } from '../../inbox/client/inbox.js';
import type { InboxItem } from '../../inbox/client/items.js';
import type { View } from '../../inbox/protocol.js';
import { requestOf } from '../../requests/kinds.js';
import { whatAdviceCannotDo } from '../../review/advice.js';
import { isCancellation } from '../../review/cancelled.js';
import { chainIdsOf } from '../../review/chains.js';
import { reviewRequest, type RequestReview } from '../../review/request.js';
import { termsOf } from '../../requests/contract.js';
import { unless } from '../../base/errors.js';
import { PATIENCE, reach } from './chain.js';
import type { Host, Sources } from './inputs.js';
import { routesIn } from './known-routes.js';
import { describeChange, openInbox, type Access } from './access.js';

/** A page of a list, or one approval. */
export interface Query {
  readonly view: View;
  readonly cursor?: string | undefined;
  readonly id?: string | undefined;
}

const TIMEOUT_MS = 4000;
const RETRY_FACTS_MS = 30_000;
const KEPT_READINGS = 200;

let inbox: Inbox | undefined;
let routes: Route[] | undefined;
/** By digest and transaction, as a simulation ends with the execution. The page starts another worker when the sources change. */
const readings = new Map<string, { review: RequestReview; askAt: number }>();

/** A slow chain must not hold the list up: what it says is there for a later poll. */
function readingOf(
  approval: Approval,
  key: string,
  { endpoint, addressBook = [], abis, knownRoutes }: Sources,
  host: Host,
): RequestReview {
  if (readings.size > KEPT_READINGS) readings.clear();
  const chainIds = chainIdsOf(approval);
  const entry = readings.get(key) ?? {
    review: reviewRequest(approval, {
      // A clash in the book is told when the approval is opened. It must not hide the whole list.
      names: unless('INVALID_ARGUMENT', () => namesOn(addressBook, chainIds[0])) ?? new Map(),
      functions: functionsIn(abis),
      ...(endpoint && { tokens: new Map() }),
    }),
    askAt: 0,
  };
  readings.set(key, entry);
  if (endpoint && chainIds[0] && entry.askAt <= Date.now()) {
    entry.askAt = Infinity;
    reach(endpoint, host, chainIds)
      .then((provider) =>
        gatherFacts(approval, {
          ...PATIENCE,
          provider,
          addressBook,
          abis,
          routes: (routes ??= routesIn({ knownRoutes })),
        }),
      )
      .then((facts) => (entry.review = reviewRequest(approval, facts)))
      .catch(() => (entry.askAt = Date.now() + RETRY_FACTS_MS));
  }
  return entry.review;
}

const deadlineOf = (approval: Approval) => unless('INVALID_ARGUMENT', () => termsOf(approval))?.deadline;

/** `stateWithoutChain` would verify the signature again, on every poll. */
function standingOf(approval: Approval): string {
  if ((deadlineOf(approval) ?? Infinity) < Date.now() / 1000) return 'Its deadline has passed.';
  return approval.next
    ? escapeText(`It needs more signatures: ${whoIsNext(approval)}.`)
    : 'It has all its signatures.';
}

function describeItem({ approval, routeChange, ...said }: InboxItem, sources: Sources, host: Host) {
  const { reading, warnings } = readingOf(approval, approval.digest + said.transaction, sources, host);
  return {
    ...said,
    reading,
    warnings,
    standing: standingOf(approval),
    change: describeChange(routeChange),
    advice: whatAdviceCannotDo(approval),
  };
}

function describeOpened(item: InboxItem, sources: Sources, host: Host) {
  const { approval } = item;
  const { route, step, signers, typedData } = approval;
  const signed = signers.map(({ id }) => id);
  return {
    ...describeItem(item, sources, host),
    file: encodeFile(approval),
    routeId: route.id,
    signed,
    isFinished: !approval.next,
    isForSafe: requestOf({ typedData }).kind === 'safeCalls',
    isCancellation: isCancellation(approval),
    hasNonce: deadlineOf(approval) !== undefined,
    /** The keys of the step that is open. */
    open: route.steps[(step ?? 0) - 1]?.keys.map(({ id }) => id) ?? [],
  };
}

export async function poll(input: Access & Query & Sources, host: Host) {
  inbox ??= await openInbox(input, host, TIMEOUT_MS);
  const me = { team: inbox.team, name: inbox.name };
  if (input.id) return { me, item: describeOpened(await inbox.get(input.id), input, host) };
  const { items, rejected, next } = await inbox.list(input);
  return { me, page: { items: items.map((item) => describeItem(item, input, host)), rejected, next } };
}

export type Listed = ReturnType<typeof describeItem>;
export type Opened = ReturnType<typeof describeOpened>;
