/** A link names the team's account. It counts only once its holder has said yes. */
import { briefChain } from '../../base/chains.js';
import type { TeamAccount } from '../../requests/team-account.js';
import { useMember } from '../ui/context.js';
import { Actions, Card, Explorer, Hint, Notice, Title } from '../ui/layout.js';
import { go } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { SharedDevice } from './shared-device.js';

export function WelcomeScreen({ account, onRefuse }: { account: TeamAccount; onRefuse: () => void }) {
  const { sources, me, own, account: earlier } = useMember();
  const task = useTask('confirmAccount');
  function confirmed(): void {
    if (!own.key && location.hash.length <= '#/'.length) go('join');
  }
  return (
    <>
      <Title>{earlier ? 'This link names another account' : `Welcome, ${me.name}`}</Title>
      {earlier ? (
        <Notice tone="caution">
          Until now your team's account was <code>{earlier.address}</code> on {briefChain(earlier.chainId)}.
          Whoever controls the account decides who approves, and every name that you see.
        </Notice>
      ) : (
        <p>
          This is where <bdi>{me.team}</bdi> asks for payments and approves them.
        </p>
      )}
      <Card title="Is this your team's account?">
        <p>
          <code class="large">{account.address}</code> on {briefChain(account.chainId)}.{' '}
          <Explorer chainId={account.chainId} hex={account.address}>
            See it on the network
          </Explorer>
        </p>
        <Hint>
          It is where your team keeps its money. Compare it with a colleague, or with your Safe's own app. You
          are asked only once.
        </Hint>
        {!own.key && <SharedDevice />}
        <Actions>
          <button
            class={earlier ? undefined : 'primary wide'}
            disabled={task.isBusy}
            onClick={() => task.run({ sources, account }, confirmed)}
          >
            Yes, this is our account
          </button>
          {earlier && <button onClick={onRefuse}>No, keep the one I know</button>}
        </Actions>
        {!earlier && <Hint>If it is not, close this page, and tell whoever sent you the link.</Hint>}
        <TaskStatus of={task} />
      </Card>
    </>
  );
}
