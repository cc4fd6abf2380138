/** Taking a finished request to the network: starting its wait, and executing it. */
import { useApp } from '../ui/context.js';
import { Hint, Notice } from '../ui/layout.js';
import { showMoment } from '../ui/time.js';
import { WalletAction } from '../ui/wallet-action.js';
import type { Shown } from './examination.js';

export function Send({ shown }: { shown: Shown }) {
  const { errand, status } = useApp().transaction;
  const { stage, subject, chainId, title, key, powers, readyAt, review, isAsking, said } = shown;
  if (stage === 'wait' && readyAt)
    return (
      <Notice tone="plain">
        Everyone has approved it. It can be executed from {showMoment(readyAt * 1000)}. Until then, an owner
        or guardian can stop it.
      </Notice>
    );
  // The inbox's word that it was executed must not keep it from being executed.
  const kind =
    stage === 'queue'
      ? 'queue'
      : stage === 'execute' || (stage === 'reported' && !said?.withdrawal)
        ? 'execute'
        : undefined;
  // A receipt is newer than any look at the chain.
  const isDone = errand?.request === key && errand.deed.kind === kind && status.output !== undefined;
  if (!kind || !chainId || isDone || review.status !== 'approved' || !shown.isExecutable) return null;
  return (
    <>
      <Hint>
        Everyone has approved it.{' '}
        {kind === 'queue'
          ? `It is not paid yet. Someone, such as you, must start its wait of ${powers?.wait ?? 'a while'}, in which it can still be stopped, and execute it afterwards.`
          : 'It is not done until someone, such as you, executes it. Nothing is sent if it would fail.'}
      </Hint>
      <WalletAction
        {...{ chainId, title }}
        request={key}
        deed={{ kind, subject }}
        tone="primary wide"
        label={kind === 'queue' ? 'Start the wait' : 'Execute'}
        isDisabled={isAsking}
        only={
          powers?.submitters && {
            accounts: powers.submitters,
            who: "the Safe's owners and those whom they have named",
          }
        }
      />
    </>
  );
}
