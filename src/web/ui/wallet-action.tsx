/** A button that sends a transaction, and the card that follows it. */
import { useLayoutEffect } from 'preact/hooks';
import { escapeText } from '../../base/text.js';
import type { Deed } from '../jobs/transact.js';
import { useApp } from './context.js';
import { Actions, Card, Explorer, Hint, More, Notice } from './layout.js';
import { TaskStatus } from './task.js';
import type { Errand } from './transaction.js';
import { useWallets } from './wallets.js';

const DONE: Record<Deed['kind'], string> = {
  queue: 'Its wait has started. Nothing has been paid yet.',
  execute: 'It has been executed.',
  cancel: 'It has been stopped, for good.',
  veto: 'It has been stopped, for good.',
  pause: 'Everything is paused.',
  register: 'It is registered.',
};

export const isAmong = (account: string, allowed: readonly string[]) =>
  allowed.some((address) => address.toLowerCase() === account);

export function WalletChoice() {
  const { all, wallet, choose } = useWallets();
  return all.length > 1 ? (
    <div class="switch" role="group" aria-label="Wallet">
      {all.map(({ id, name, icon }) => (
        <button type="button" aria-pressed={id === wallet?.id} onClick={() => choose(id)}>
          {icon && <img src={icon} alt="" width="20" height="20" />}
          <bdi>{escapeText(name)}</bdi>
        </button>
      ))}
    </div>
  ) : null;
}

interface ActionProps extends Errand {
  readonly label: string;
  readonly tone?: 'primary' | 'primary wide' | 'danger';
  /** The accounts that may do it, and who they are in words. Anyone may, unless it is given. */
  readonly only?: { readonly accounts: readonly string[]; readonly who: string } | undefined;
  readonly isDisabled?: boolean;
}

export function WalletAction({ label, tone = 'primary', only, isDisabled, ...errand }: ActionProps) {
  const { transaction, member } = useApp();
  const { all, wallet, account } = useWallets();
  // On hearsay the wallet is left to find out, so that a relay cannot keep an owner from stopping a payment.
  const isRefused =
    only && account && !isAmong(account, only.accounts) && !member?.overview.output?.isHearsay;
  const isTaken = transaction.status.isBusy;
  const who = only && `Only ${only.who} can do this.`;
  return (
    <>
      <WalletChoice />
      {isRefused && (
        <Notice tone="plain">
          {who} Your wallet, {account.slice(0, 6)}…{account.slice(-4)}, may not. Switch to one that may, or
          ask a colleague.
        </Notice>
      )}
      <Actions>
        <button
          type="button"
          class={tone}
          disabled={!wallet || !!isRefused || isTaken || isDisabled}
          onClick={() => transaction.start(errand)}
        >
          {label}
        </button>
      </Actions>
      {!isRefused && (
        <Hint>
          {all.length === 0
            ? 'This needs a wallet, and this browser has none. Open this page in one that has, or ask a colleague.'
            : !wallet
              ? 'Choose a wallet first.'
              : isTaken
                ? 'Your wallet is busy with a transaction.'
                : "Your wallet asks you to confirm, and pays the network's fee."}{' '}
          {!account && who}
          {isTaken && errand.request && transaction.errand?.request !== errand.request && (
            <button type="button" class="link" onClick={transaction.stopWaiting}>
              Stop waiting for it
            </button>
          )}
        </Hint>
      )}
    </>
  );
}

export function TransactionCard() {
  const { errand, status, stopWaiting, dismiss } = useApp().transaction;
  const [{ output, isBusy }, screen] = [status, location.hash];
  // An outcome goes with the screen that has shown it. One that came out of sight waits to be seen.
  useLayoutEffect(
    () => () => {
      if (errand && !isBusy && location.hash !== screen) dismiss();
    },
    [errand, isBusy, screen],
  );
  if (!errand) return null;
  const hash = output?.hash ?? status.transaction;
  const close = (
    <button class="quiet" onClick={isBusy ? stopWaiting : dismiss}>
      {isBusy ? 'Stop waiting' : 'Close'}
    </button>
  );
  return (
    <Card title="Your transaction" takesFocus aside={close}>
      <p>{errand.title}</p>
      <TaskStatus of={status}>
        {output && <Notice tone="good">{DONE[errand.deed.kind]}</Notice>}
        {output?.caveat && <Notice tone="caution">{output.caveat}</Notice>}
      </TaskStatus>
      {hash && (
        <More title={output ? 'Its receipt' : 'What your wallet has sent'}>
          <code>{hash}</code>
          <Explorer chainId={errand.chainId} hex={hash}>
            See it on the network
          </Explorer>
        </More>
      )}
    </Card>
  );
}
