/** For an owner or a guardian: all that waits on the chain, whoever put it there, and the pause. */
import type { Chain } from '../jobs/overview.js';
import { TimeLeft } from '../request/stage.js';
import { Summary } from '../request/summary.js';
import { ChainTrouble } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { Back, Card, Hint, Lines, More, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { useRead } from '../ui/task.js';
import { WalletAction } from '../ui/wallet-action.js';

type Safe = NonNullable<Chain['safe']>;

const guardiansOf = ({ owners, guardians }: Safe) => ({
  accounts: [...owners, ...guardians].map(({ address }) => address),
  who: 'an owner or guardian of the Safe',
});

function Queue({
  chain: { queue },
  safe,
  chainId,
  digest,
}: {
  chain: Chain;
  safe: Safe;
  chainId: string;
  digest: string | undefined;
}) {
  const { rows, unexpected } = useRead('openRows', { sources: useMember().sources }, 8000).output ?? {};
  const shown = queue.filter((entry) => !digest || entry.digest === digest);
  return (
    <>
      {shown.length === 0 && (
        <Notice tone="plain">
          {digest
            ? 'It is no longer waiting: it has been executed, stopped or voided.'
            : 'Nothing is in its wait. To stop a request that is still being approved, open it from Home.'}
        </Notice>
      )}
      {shown.map(({ digest: id, routeId, gist, readyAt }) => {
        const [title, row] = [
          gist?.title ?? 'A request that cannot be read',
          rows?.find((each) => each.digest === id && each.routeId === routeId),
        ];
        return (
          <section key={id} class="card" aria-label={`${title}, ${id.slice(0, 10)}`}>
            <div class="spread">
              <span class="chip plain">
                <TimeLeft readyAt={readyAt} />
              </span>
            </div>
            <h2 class="headline">{title}</h2>
            {gist?.memo && (
              <Hint>
                <bdi>{gist.memo}</bdi>
              </Hint>
            )}
            {unexpected?.includes(id) && (
              <Notice tone="bad">
                {row
                  ? 'Someone objected to this, or its approvals were not given here.'
                  : 'This is not among the open requests. It was withdrawn, or was approved elsewhere, perhaps with stolen keys.'}
              </Notice>
            )}
            {gist && <Summary gist={gist} />}
            <WalletAction
              {...{ chainId, title }}
              deed={{ kind: 'veto', digest: id }}
              label={gist?.isPayment ? 'Stop this payment' : 'Stop this request'}
              tone="danger"
              only={guardiansOf(safe)}
            />
            {row && <a href={hrefOf('requests', row.id)}>Open the request</a>}
            <More title="Addresses">
              <Lines
                kind="notes"
                label="Addresses"
                lines={[
                  ...(gist
                    ? [`${gist.reading.headline}.`, ...(gist.reading.details ?? []), ...gist.reading.notes]
                    : []),
                  `Digest ${id}`,
                ]}
              />
            </More>
          </section>
        );
      })}
      {digest && queue.length > shown.length && <a href={hrefOf('stop')}>See all that is in its wait</a>}
    </>
  );
}

function Pause({ safe, address, chainId }: { safe: Safe | undefined; address: string; chainId: string }) {
  return (
    <Card title="Pause everything">
      <p>If keys may have been stolen, pause: a thief can start payments faster than you can stop them.</p>
      <Hint>
        Only the Safe's owners can end a pause, and that voids every open request. They can still use the Safe
        itself.
      </Hint>
      <WalletAction
        chainId={chainId}
        title="Pause everything"
        deed={{ kind: 'pause', safe: address }}
        label="Pause everything"
        tone="danger"
        only={safe && guardiansOf(safe)}
      />
    </Card>
  );
}

export function StopScreen({ digest }: { digest: string | undefined }) {
  const { view, overview, account: confirmed } = useMember();
  const [account, chain] = [view?.account ?? confirmed, view?.chain];
  const safe = chain?.safe;
  const canStop = safe?.isOn && !safe.isFirst;
  return (
    <>
      <Back href={hrefOf()}>Home</Back>
      <Title>Stop</Title>
      <ChainTrouble />
      {safe?.isPaused && (
        <Notice tone="caution">
          <strong>Everything is paused.</strong> When it is safe, the owners{' '}
          <a href={hrefOf('team', 'rules', 'restart')}>restart it</a>, and replace any stolen keys at the same
          time.
        </Notice>
      )}
      {chain && !canStop && (
        <Notice tone="plain">
          This account has no wait and no pause. To stop one request, open it from Home.
        </Notice>
      )}
      {account && chain && canStop && !safe.isPaused && (
        <Queue {...{ chain, safe, digest }} chainId={account.chainId} />
      )}
      {/* A wallet reads the network for itself, so a pause needs nothing of the inbox. */}
      {account && (chain ? canStop && !safe.isPaused : !overview.progress) && (
        <Pause safe={safe} {...account} />
      )}
    </>
  );
}
