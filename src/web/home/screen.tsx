/** Home: the account, then what is wrong, then what waits for me. */
import { briefChain } from '../../base/chains.js';
import { ENDS } from '../request/examination.js';
import type { Row } from '../jobs/rows.js';
import { isMyTurn, Rejected, Rows } from '../request/rows.js';
import { useMember } from '../ui/context.js';
import { Actions, Card, Explorer, Hint, More, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useRead } from '../ui/task.js';
import { isAmong } from '../ui/wallet-action.js';
import { useWallets } from '../ui/wallets.js';
import { ChainTrouble } from '../ui/chain-trouble.js';
import { HomeAlerts } from './alerts.js';
import { Checklist } from './checklist.js';

const RECENT = 3;

function Account() {
  const { me, isAdmin, view, account: confirmed } = useMember();
  const [account, chain] = [view?.account ?? confirmed, view?.chain];
  const balances = chain?.tokens.flatMap(({ balance }) => balance ?? []) ?? [];
  const kind = chain?.kind === 'safe' ? 'Safe' : chain?.kind === 'executor' ? 'Executor' : 'Account';
  return (
    <section class="card account" aria-label="The account">
      <div class="spread">
        <Title>{account ? `${kind} on ${briefChain(account.chainId)}` : 'Home'}</Title>
        <span class="hint">
          You are <bdi class="name">{me.name}</bdi>
          {isAdmin && ', an admin'}
        </span>
      </div>
      {balances.length > 0 && (
        <ul class="balances" aria-label="Balances">
          {balances.map((balance) => (
            <li>{balance}</li>
          ))}
        </ul>
      )}
      <ChainTrouble />
      {account && (
        <More title="Its address">
          <code>{account.address}</code>
          <Explorer chainId={account.chainId} hex={account.address}>
            See it on the network
          </Explorer>
        </More>
      )}
    </section>
  );
}

function KeyPrompt() {
  const { own, keyIds } = useMember();
  if (own.key) return null;
  return (
    <Notice tone={keyIds.length > 0 ? 'caution' : 'plain'}>
      {keyIds.length > 0
        ? 'Your key is not in this browser, so you cannot approve anything here.'
        : 'To approve requests, you need a key of your own.'}{' '}
      <a href={hrefOf('join')}>{keyIds.length > 0 ? 'Get your key back' : 'Make your key'}</a>
    </Notice>
  );
}

export function HomeScreen() {
  const member = useMember();
  const { sources, view } = member;
  const { account: wallet } = useWallets();
  const open = useRead('openRows', { sources }, 3000);
  const all = useRead('pageOfRows', { sources, view: 'all', cursor: undefined }, 8000).output;
  // The inbox lists what has ended as open until its block is final.
  const rows = open.output?.rows.filter(({ stage }) => !ENDS.includes(stage)) ?? [];
  const safe = view?.chain?.safe;
  // Until a wallet says who it is, anyone may be the one to send.
  const maySend =
    !wallet ||
    !safe ||
    safe.isOpen ||
    isAmong(
      wallet,
      [...safe.owners, ...safe.submitters].map(({ address }) => address),
    );
  const isMine = (row: Row) =>
    isMyTurn(row, member) || (maySend && (row.stage === 'queue' || row.stage === 'execute'));
  const [mine, others] = [rows.filter(isMine), rows.filter((row) => !isMine(row))];
  const closed = all?.rows.filter(({ id }) => !rows.some((row) => row.id === id)) ?? [];
  const hasPaid =
    all &&
    (all.next !== undefined || all.rows.some(({ stage }) => stage === 'executed' || stage === 'reported'));
  const checklist = hasPaid === false && <Checklist rows={rows} />;
  return (
    <>
      <Account />
      {/* If the inbox lists nothing, nothing in the queue is accounted for. */}
      <HomeAlerts
        unexpected={
          open.output?.unexpected ??
          (open.failure ? view?.chain?.queue.map(({ digest }) => digest) : []) ??
          []
        }
      />
      <KeyPrompt />
      {mine.length === 0 && checklist}
      <Card title="Waiting for you">
        <TaskStatus of={open}>
          {open.output && mine.length === 0 && <p class="empty">Nothing is waiting for you.</p>}
        </TaskStatus>
        <Rejected items={open.output?.rejected ?? []} />
        <Rows rows={mine.toSorted((a, b) => Number(b.stage === 'sign') - Number(a.stage === 'sign'))} />
      </Card>
      {mine.length > 0 && checklist}
      {others.length > 0 && (
        <Card title="In progress">
          <Rows rows={others} />
          {open.output?.hasMore && <Hint>Older open requests are in History.</Hint>}
        </Card>
      )}
      {closed.length > 0 && open.output && (
        <Card title="Recently" aside={<a href={hrefOf('history')}>All history</a>}>
          <Rows rows={closed.slice(0, RECENT)} />
        </Card>
      )}
      {safe?.isOn && !safe.isFirst && !safe.isPaused && (
        <Actions>
          <a href={hrefOf('stop')}>Stop a payment, or pause everything</a>
        </Actions>
      )}
    </>
  );
}
