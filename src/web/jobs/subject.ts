/** Opens the approval that a job is about, from the inbox or from a file, with all that its reader knows. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { Approval } from '../../approval/approval.js';
import type { Batch } from '../../approval/batch.js';
import { about, ensure } from '../../base/errors.js';
import { stateForSigner } from '../../chain/lifecycle/state.js';
import { decodeFile, decodeOneOf } from '../../files/formats.js';
import { chainIdsOf } from '../../review/chains.js';
import type { Trust } from '../../review/review.js';
import { ensureWorthSigning } from '../../review/state.js';
import { PATIENCE, reach, reasonOf, transportOf } from './chain.js';
import type { Files, Host, Picked, Reader, Subject } from './inputs.js';
import { atHand } from './names.js';
import { openTeam, type Survey } from './team.js';

export interface About<S extends Subject = Subject> extends Reader {
  readonly subject: S;
}

export function read<T>({ name, bytes }: Picked, decode: (bytes: Uint8Array) => T): T {
  return about(name, () => decode(bytes));
}

/** Checking a large route's keys takes seconds, and one file is looked at many times. */
let last: { key: string; signed: Approval | Batch; trust: Trust } | undefined;

function openFiles(files: Files, host: Host) {
  const key = [files.approval, files.route].map((file) => file && bytesToHex(sha256(file.bytes))).join();
  if (last?.key !== key) {
    const checking = host.progress('Checking keys');
    const route = files.route && read(files.route, (bytes) => decodeFile('route', bytes, checking));
    const { value } = read(files.approval, (bytes) =>
      decodeOneOf(['approval', 'batch'], bytes, { route, ...checking }),
    );
    last = { key, signed: value, trust: { route, routeId: route?.id } };
  }
  const cancels = (files.cancels ?? []).map((file) => read(file, (bytes) => decodeFile('approval', bytes)));
  return { ...last, cancels, item: undefined };
}

async function openItem(id: string, { sources }: Reader, host: Host) {
  const team = await openTeam(sources, host);
  const item = await team.inbox.get(id);
  const cancels = await team.cancelledBy(item.approval);
  const trust: Trust = {};
  return { signed: item.approval, trust, cancels, item };
}

export async function openSubject(input: About, host: Host) {
  const { subject, sources } = input;
  // A file opens whether or not the inbox answers.
  const team = sources.link
    ? await openTeam(sources, host).catch((error: unknown) => {
        if ('id' in subject) throw error;
      })
    : undefined;
  // It comes first, so that the first route to be pinned is the account's.
  const survey: Survey = (await team?.known()) ?? {};
  const { cancels, ...opened } =
    'id' in subject ? await openItem(subject.id, input, host) : openFiles(subject, host);
  const chainIds = chainIdsOf(opened.signed);
  const transport = team ? await team.transport() : sources.endpoint && transportOf(sources.endpoint, host);
  return {
    ...opened,
    team: team ?? undefined,
    survey,
    transport,
    hand: atHand(sources, survey, cancels),
    /** Absent if the request names no chain, or the reader has no way to one. */
    connect: transport && chainIds.some(Boolean) ? () => reach(transport, chainIds) : undefined,
  };
}

export type Opened = Awaited<ReturnType<typeof openSubject>>;

export function approvalIn({ signed }: Opened): Approval {
  ensure(signed instanceof Approval, 'WRONG_FILE_KIND', 'This is a batch. Open one of its approvals.');
  return signed;
}

/** The review may be hours old, so the chain is asked again. One that does not answer refuses nothing. */
export async function ensureUnspent(opened: Opened): Promise<void> {
  const state = await opened
    .connect?.()
    .then((provider) => stateForSigner(provider, approvalIn(opened), PATIENCE))
    .catch((error: unknown) => void reasonOf(error));
  ensureWorthSigning(state);
}
