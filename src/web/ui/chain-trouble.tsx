/** Why the account cannot be shown, if it cannot. */
import { useRef } from 'preact/hooks';
import { useMember } from './context.js';
import { Notice } from './layout.js';
import { hrefOf } from './router.js';
import { isOutage, TaskStatus } from './task.js';

/** Whether the account has a main route. A form goes by `wasReady`, so that a moment's outage does not take what was typed. */
export function useMainRoute() {
  const isReady = useMember().view?.chain?.routes.some(({ role }) => role === 'main');
  const was = useRef(false);
  was.current ||= isReady === true;
  return { isReady, wasReady: was.current };
}

export function ChainTrouble() {
  const { overview, view } = useMember();
  const settings = <a href={hrefOf('you', 'settings')}>Settings</a>;
  // Each screen's own list tells of an inbox that is down.
  if (!view) return <TaskStatus of={isOutage(overview) ? {} : overview} />;
  if (view.problem)
    return (
      <Notice tone="caution">
        <strong>The network cannot be read.</strong> The page keeps trying.{' '}
        <span class="hint">{view.problem}</span>
      </Notice>
    );
  if (!view.hasChain)
    return (
      <Notice tone="plain">
        To see balances and to pay, connect this page to the network under {settings}.
      </Notice>
    );
  if (!view.account)
    return (
      <Notice tone="plain">To see balances and to pay, give your Safe's address under {settings}.</Notice>
    );
  return view.chain?.kind === 'nothing' ? (
    <Notice tone="caution">There is nothing at the account's address on this network yet.</Notice>
  ) : null;
}
