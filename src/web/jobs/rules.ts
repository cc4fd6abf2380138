/** Changes that only a Safe's owners can make. The page writes the file that they run. */
import { ensure } from '../../base/errors.js';
import { ensureCancellable } from '../../chain/lifecycle/cancel.js';
import type { OwnerBatch } from '../../chain/safe/owner-batch.js';
import type { ListChange } from '../../chain/safe/rule-changes.js';
import type { Turnover } from '../../chain/safe/route-changes.js';
import { connectSafe, type Safe } from '../../chain/safe/safe.js';
import { decodeFile } from '../../files/formats.js';
import { encodeCalls } from '../../files/transaction-builder.js';
import { safeOf } from '../../requests/kinds.js';
import type { Facts } from '../../review/facts.js';
import { readOwnerCalls } from '../../review/reading.js';
import { describePerson } from '../../review/review.js';
import { showRoute } from '../../review/signers.js';
import { PATIENCE } from './chain.js';
import { typedAmount } from './drafts.js';
import type { Host, Reader, Subject } from './inputs.js';
import { atHand, teamFacts } from './names.js';
import { acceptedRoute } from './routes.js';
import { approvalIn, openSubject } from './subject.js';
import { noChain, openTeam } from './team.js';

type OfTeam =
  | { readonly kind: 'main'; readonly routeId: string; readonly seconds?: number | undefined }
  | { readonly kind: 'replace'; readonly routeId: string; readonly old: string }
  | {
      readonly kind: 'limit';
      readonly routeId: string;
      readonly token: string;
      readonly amount: string;
      readonly seconds: number;
    }
  | { readonly kind: 'removeLimit'; readonly routeId: string; readonly token: string }
  | { readonly kind: 'wait'; readonly seconds: number }
  | ({
      readonly kind: 'payees' | 'submitters' | 'guardians';
      readonly isOn?: boolean | undefined;
    } & ListChange)
  | {
      readonly kind: 'restart';
      readonly routeId: string;
      readonly removeRoutes: readonly string[];
      readonly removeGuardians: readonly string[];
    }
  | { readonly kind: 'revokeKey'; readonly file: string }
  | { readonly kind: 'upgrade' };

export type RuleChange = OfTeam | { readonly kind: 'cancel'; readonly subject: Subject };

async function batchFor(change: OfTeam, safe: Safe, { sources }: Reader, host: Host) {
  const { owners } = safe;
  const route = (routeId: string) => acceptedRoute({ sources, routeId }, host);
  switch (change.kind) {
    case 'main':
      return (await safe.rules()).isEnabled
        ? owners.replaceRoute(await route(change.routeId))
        : owners.addModule(await route(change.routeId), { delay: change.seconds });
    case 'replace':
      return owners.replaceRoute(await route(change.routeId), await route(change.old));
    case 'limit':
      return owners.setLimit(await route(change.routeId), {
        token: change.token,
        amount: typedAmount(change.amount),
        period: change.seconds,
      });
    case 'removeLimit':
      return owners.removeLimit(await route(change.routeId), change.token);
    case 'wait':
      return owners.setDelay(change.seconds);
    case 'payees':
      return owners.setPayees({ ...change, onlyPayees: change.isOn });
    case 'submitters':
      return owners.setSubmitters({ ...change, isOpen: change.isOn });
    case 'guardians':
      return owners.setGuardians(change);
    case 'restart':
      return owners.restart({ ...change, route: change.routeId ? await route(change.routeId) : undefined });
    case 'revokeKey':
      return owners.revokeKey(decodeFile('key', change.file));
    case 'upgrade':
      return owners.upgradeModule();
  }
}

function ownersFile(batch: OwnerBatch & Partial<Turnover>, facts: Facts) {
  const { name, powers, joining = [], leaving = [], stillOn = [] } = batch;
  const { headline, items } = readOwnerCalls(batch.safe, String(batch.chainId), batch.calls, facts);
  return {
    name: name.replace(/:.*/s, ''),
    file: encodeCalls(batch),
    calls: items.length > 0 ? items : [headline],
    before: powers.before.filter((line) => !powers.after.includes(line)),
    after: powers.after.filter((line) => !powers.before.includes(line)),
    unchanged: powers.after.filter((line) => powers.before.includes(line)),
    // A new key can bear an old name, and then the lines above show no change.
    joining: joining.map((key) => describePerson(key, facts)),
    leaving: leaving.map((key) => describePerson(key, facts)),
    oldApprovals: powers.oldApprovals,
    warnings: [
      ...powers.warnings,
      ...stillOn.map(
        (id) => `A key that leaves is still on the route ${showRoute(id, facts)}, which has a limit.`,
      ),
    ],
  };
}

export async function changeRules(input: Reader & { change: RuleChange }, host: Host) {
  const { sources, change } = input;
  host.progress('Asking the network');
  if (change.kind === 'cancel') {
    // A request may be for another Safe than the team's, or come with no team.
    const opened = await openSubject({ sources, subject: change.subject }, host);
    const [approval, provider] = [approvalIn(opened), await opened.connect?.()];
    ensure(provider, 'INVALID_ARGUMENT', noChain(sources));
    await ensureCancellable(provider, approval, PATIENCE);
    const { owners } = await connectSafe(provider, safeOf(approval) ?? '', { ...PATIENCE, ...opened.hand });
    return ownersFile(await owners.cancelApproval(approval), teamFacts(sources, opened.survey));
  }
  const chain = await (await openTeam(sources, host)).connect();
  const safe = await connectSafe(chain.provider, chain.account.address, {
    ...PATIENCE,
    ...atHand(sources, chain),
  });
  return ownersFile(await batchFor(change, safe, input, host), teamFacts(sources, chain));
}
