/** Sending a finished approval through the browser's wallet, and following its transaction. */
import { useState } from 'preact/hooks';
import { NO_WALLET } from './sources-card.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { TaskStatus } from '../ui/task.js';
import type { Execution } from './execution.js';
import { Subject, type Shown } from './subject.js';

export function ExecuteCard({
  shown,
  isBusy,
  onExecute,
}: {
  shown: Shown;
  isBusy: boolean;
  onExecute: () => void;
}) {
  const [lacksWallet, setLacksWallet] = useState(false);
  function execute(): void {
    setLacksWallet(!window.ethereum);
    if (window.ethereum) onExecute();
  }
  return (
    <Card title="Execute">
      <Hint>
        {isBusy
          ? 'Another transaction is under way. Close this approval to see it.'
          : 'It is simulated first, and nothing is sent if it would fail. Your wallet pays the gas.'}
      </Hint>
      <Subject to="execute" shown={shown} />
      <Actions>
        <button class="primary" disabled={isBusy || shown.isAsking} onClick={execute}>
          Execute with my wallet
        </button>
      </Actions>
      {lacksWallet && <Notice tone="bad">{NO_WALLET} Open the page in one that has.</Notice>}
    </Card>
  );
}

/** It is shown with its own approval or with none, and never with another. */
export function TransactionCard({ execution }: { execution: Execution }) {
  const { subject, status, isBusy, stopWaiting, dismiss } = execution;
  if (!subject) return null;
  const hash = status.output?.transaction ?? status.transaction;
  return (
    <Card title="Your transaction" takesFocus>
      <p>{subject.headline}</p>
      <TaskStatus of={status}>
        {hash && (
          <Notice tone={status.output ? 'good' : 'plain'}>
            {status.output ? 'Executed in' : 'Sent as'} transaction <code>{hash}</code>
          </Notice>
        )}
      </TaskStatus>
      <Actions>
        <button onClick={isBusy ? stopWaiting : dismiss}>{isBusy ? 'Stop waiting' : 'Close'}</button>
      </Actions>
    </Card>
  );
}
