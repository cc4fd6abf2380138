/** Ways to stop a request for good. Its children are those that are only advice. */
import { useApp } from '../ui/context.js';
import { Actions, Card, Hint, More, type Parent } from '../ui/layout.js';
import { go, hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { WalletAction } from '../ui/wallet-action.js';
import { OwnersFile } from './owners-file.js';
import type { Shown } from './examination.js';

function ForGood({
  shown: { subject, chainId = '', title, key, safe, powers, isPayment },
}: {
  shown: Shown;
}) {
  const { sources, member } = useApp();
  const [owners, asking] = [useTask('changeRules'), useTask('askToCancel')];
  const who = powers?.guardians?.[0]
    ? 'an owner or guardian of the Safe'
    : 'a wallet that may revoke a key that it cannot do without';
  return (
    <>
      <WalletAction
        {...{ chainId, title }}
        request={key}
        deed={{ kind: 'cancel', subject }}
        label={isPayment ? 'Stop this payment' : 'Stop this request'}
        tone="danger"
        only={powers && { accounts: powers.stoppers, who }}
      />
      {safe && safe === member?.account?.address && (
        <Hint>
          If a key may have been stolen, <a href={hrefOf('stop')}>pause everything</a> instead.
        </Hint>
      )}
      {(safe ?? 'id' in subject) && (
        <More title="Without such a wallet">
          <Actions>
            {'id' in subject && (
              <button
                disabled={asking.isBusy}
                onClick={() => asking.run({ sources, subject }, (id) => go('requests', id))}
              >
                Ask its signers to cancel it
              </button>
            )}
            {safe && (
              <button onClick={() => owners.run({ sources, change: { kind: 'cancel', subject } })}>
                Have the Safe's owners cancel it
              </button>
            )}
          </Actions>
          <TaskStatus of={asking} />
          <OwnersFile of={owners} />
        </More>
      )}
    </>
  );
}

export function StopCard({ shown, children }: Parent & { shown: Shown }) {
  const { deadline, kind, chainId, review, readyAt } = shown;
  const canCancel = deadline !== undefined && chainId !== undefined && kind !== 'cancellation';
  if (!canCancel && !children) return null;
  // Once it has all its signatures, advice stops nothing, so the way that does comes first.
  const isUrgent = canCancel && (readyAt !== undefined || review.status === 'approved');
  return (
    <Card title="Is something wrong?">
      {isUrgent && <ForGood shown={shown} />}
      {children}
      {canCancel && !isUrgent && (
        <More title="Stop it for good">
          <ForGood shown={shown} />
        </More>
      )}
    </Card>
  );
}
