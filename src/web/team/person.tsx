/** One member: their keys, and removing them. That is unfinished until the chain agrees. */
import { useState } from 'preact/hooks';
import { Rows } from '../request/rows.js';
import { useMember } from '../ui/context.js';
import { Actions, Back, Card, Hint, Lines, More, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useRead, useTask } from '../ui/task.js';
import { OwnersFile } from '../request/owners-file.js';

function Removal({ name }: { name: string }) {
  const { sources, keys, view } = useMember();
  const check = useRead('checkRemoval', { sources, name }, 8000);
  const rows = useRead('openRows', { sources }, 8000).output?.rows ?? [];
  const revoking = useTask('changeRules');
  if (!check.output) return <TaskStatus of={check} />;
  const { routes, items, invited, remaining, isFinished } = check.output;
  const live = check.output.keys.filter(({ status }) => status !== 'revoked').map(({ keyId }) => keyId);
  const revocable = keys.filter(
    ({ keyId, controller }) =>
      live.includes(keyId) && view?.chain?.safe && controller === view.account?.address,
  );
  const nameOf = (id: string) => view?.chain?.routes.find((route) => route.id === id)?.name;
  return (
    <>
      {isFinished ? (
        <Notice tone="good">
          They are gone: the network agrees that no key of theirs can approve anything for this account.
        </Notice>
      ) : (
        <Notice tone="caution">
          <strong>Not finished.</strong> Ending a link takes nothing from a key.
        </Notice>
      )}
      {routes.length > 0 && <h3>Routes that hold their key</h3>}
      {routes.map(({ routeId, name: label, isAppointed }) => (
        <p>
          <a href={hrefOf('team', 'routes', routeId)}>
            <bdi>{nameOf(routeId) ?? (label ? `The route shared as "${label}"` : 'An unnamed route')}</bdi>
          </a>
          {isAppointed && isFinished
            ? ' has power over the account, but their key no longer counts there.'
            : isAppointed
              ? ' has power over the account. Make a route without them, and put it in its place.'
              : ' has no power.'}
        </p>
      ))}
      {items.length > 0 && !isFinished && <h3>Open requests that they asked for, or could sign</h3>}
      <Rows rows={rows.filter(({ id }) => !isFinished && items.includes(id))} />
      {invited.length > 0 && (
        <Notice tone="caution">They made the links of {invited.join(', ')}, and may have kept them.</Notice>
      )}
      {!isFinished && (
        <>
          <Actions>
            <a class="button" href={hrefOf('team', 'routes')}>
              Make a route
            </a>
            {revocable.map(({ file, keyId }) => (
              <button onClick={() => revoking.run({ sources, change: { kind: 'revokeKey', file } })}>
                Have the owners revoke their key{revocable.length > 1 && ` ${keyId.slice(0, 10)}…`}
              </button>
            ))}
          </Actions>
          <OwnersFile of={revoking} />
          <More title="All that is left, with ids">
            <Lines kind="notes" label="What is left" lines={remaining} />
          </More>
        </>
      )}
    </>
  );
}

export function PersonScreen({ name }: { name: string }) {
  const { sources, members, keys, isAdmin, me } = useMember();
  const [isAsking, setAsking] = useState(false);
  const task = useTask('revokeLink');
  const member = members.find((each) => each.name === name);
  const own = keys.filter((key) => key.member === name);
  const isRemoved = member?.link === 'revoked';
  return (
    <>
      <Back href={hrefOf('team')}>Team</Back>
      <Title>{member ? name : 'There is no such member'}</Title>
      {member && (
        <Card title={own.length > 1 ? 'Their keys' : 'Their key'}>
          {own.length === 0 && <p class="empty">They have not made one.</p>}
          {own.map(({ keyId }, i) => (
            <p>
              <code>{keyId}</code>{' '}
              {own.length > 1 && <span class="hint">{i === 0 ? 'the newest' : 'an earlier one'}</span>}
            </p>
          ))}
          {own.length > 0 && (
            <Hint>
              Only the inbox says whose it is. Before you put it on a route, have them read you its id from
              their own screen.
            </Hint>
          )}
          {own.length > 0 && !isRemoved && (
            <a href={hrefOf('team', 'routes')}>Make them an approver, or change what they approve</a>
          )}
        </Card>
      )}
      {member && (isRemoved || (isAdmin && name !== me.name)) && (
        <Card title={isRemoved ? 'Their link has been ended' : 'Remove them'}>
          {!isRemoved && (
            <>
              <Hint>This ends their link at once, and then lists what is left to do about their key.</Hint>
              <Actions>
                <button
                  class="danger"
                  disabled={task.isBusy}
                  onClick={() => (isAsking ? task.run({ sources, name }) : setAsking(true))}
                >
                  {isAsking ? `Yes, remove ${name}` : 'Remove from the team'}
                </button>
                {isAsking && <button onClick={() => setAsking(false)}>Keep them</button>}
              </Actions>
              <TaskStatus of={task} />
            </>
          )}
          {isRemoved && <Removal name={name} />}
        </Card>
      )}
    </>
  );
}
