/** The team's keys and routes, and putting a route in force. */
import { useRef, useState } from 'preact/hooks';
import type { Sources } from '../../jobs/inputs.js';
import { NO_CHAIN, NO_WALLET } from '../../approval/sources-card.js';
import { Form, TextField, textOf } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { useLeaveWarning } from '../../ui/leaving.js';
import { TaskStatus, useJob, useLastOutput, useTask } from '../../ui/task.js';
import { ChangeCard, Key, OwnersFile, RouteSelect } from '../parts.js';
import { RouteBuilder } from './route-builder.js';

interface RouteProps {
  readonly link: string;
  readonly routeId: string;
  readonly sources: Sources;
}

function ForceCard({ link, routeId, sources }: RouteProps) {
  const [publishing, appointing] = [useTask('publishRoute'), useTask('appointRoute')];
  const safe = useRef<HTMLInputElement>(null);
  const { endpoint } = sources;
  useLeaveWarning(publishing.progress !== undefined);
  const input = { ...sources, link, routeId };
  const publish = () => (window.ethereum ? publishing.run(input) : publishing.fail(NO_WALLET));
  const appoint = () =>
    endpoint ? appointing.run({ ...input, endpoint, safe: textOf(safe) }) : appointing.fail(NO_CHAIN);
  return (
    <Card title="Put the route in force">
      <h3>1. Publish it</h3>
      <Hint>
        Anyone may. Your wallet pays for each new key, the route, and any shared contract that the chain
        lacks.
      </Hint>
      <Actions>
        <button disabled={publishing.progress !== undefined} onClick={publish}>
          Publish with my wallet
        </button>
      </Actions>
      <TaskStatus of={publishing}>
        {publishing.output && (
          <Notice tone="good">The route is published on chain {publishing.output}.</Notice>
        )}
      </TaskStatus>
      <h3>2. Have the Safe's owners appoint it</h3>
      <Form onSubmit={appoint} onInput={appointing.cancel}>
        <TextField
          label="Safe address"
          input={safe}
          placeholder="0x…"
          help="The file adds the module to this Safe, or replaces its main route."
        />
        <Actions>
          <button>Prepare the owners' file</button>
        </Actions>
      </Form>
      <TaskStatus of={appointing}>{appointing.output && <OwnersFile {...appointing.output} />}</TaskStatus>
    </Card>
  );
}

function ChosenRoute(props: RouteProps) {
  const { link, routeId } = props;
  const [round, setRound] = useState(0);
  const job = useJob('readRoute', { link, routeId, round });
  if (!job.output) return <TaskStatus of={job} />;
  const { steps, labels, change } = job.output;
  return (
    <>
      <Card title="Its steps" takesFocus>
        {steps.map(({ quorum, keys }, i) => (
          <>
            <h3>
              Step {i + 1}
              {keys.length > 1 && `: ${quorum} of ${keys.length}`}
            </h3>
            {keys.map((key) => (
              <Key {...key} />
            ))}
          </>
        ))}
        {labels.map(({ member, isSame }) =>
          isSame ? (
            <Hint>
              These names were chosen by <bdi>{member}</bdi>.
            </Hint>
          ) : (
            <Notice tone="caution">
              <bdi>{member}</bdi> gives these keys other names. Compare each id with its holder.
            </Notice>
          ),
        )}
        <Hint>
          The route's id is <code>{routeId}</code>
        </Hint>
      </Card>
      {change ? (
        <ChangeCard link={link} routeId={routeId} change={change} onAccepted={() => setRound(round + 1)} />
      ) : (
        <ForceCard {...props} />
      )}
    </>
  );
}

export function TeamView({
  link,
  sources,
  visit,
  ownId,
}: {
  link: string;
  sources: Sources;
  visit: number;
  ownId: string | undefined;
}) {
  const [asked, setAsked] = useState(0);
  const [routeId, setRouteId] = useState('');
  const looking = useJob('teamKeys', { link, round: visit + asked });
  const routes = useJob('teamRoutes', { link, round: visit + asked });
  const keys = useLastOutput(looking) ?? [];
  function shared(id: string): void {
    setRouteId(id);
    setAsked(asked + 1);
  }
  return (
    <>
      <Card title="The team's keys">
        <Hint>
          Whose key is whose is only the inbox's word. Compare each id with its holder, by another channel.
        </Hint>
        {keys.map(({ keyId, name, member, hasLeft }) => (
          <Key
            keyId={keyId}
            name={name}
            note={keyId === ownId ? 'yours' : `shared by ${member}${hasLeft ? ', who has left' : ''}`}
          />
        ))}
        <TaskStatus of={looking}>
          {looking.output?.length === 0 && <p>Nobody has shared a key yet.</p>}
        </TaskStatus>
        <Actions>
          <button class="link" onClick={() => setAsked(asked + 1)}>
            Look again
          </button>
        </Actions>
      </Card>
      <Card title="The team's routes">
        <TaskStatus of={routes} />
        {routes.output?.length === 0 && <p>There is none yet.</p>}
        {routes.output?.[0] && <RouteSelect routes={routes.output} value={routeId} onChange={setRouteId} />}
      </Card>
      {routeId && <ChosenRoute key={routeId} link={link} routeId={routeId} sources={sources} />}
      {keys.length > 0 && (
        <RouteBuilder link={link} keys={keys.filter(({ hasLeft }) => !hasLeft)} onShared={shared} />
      )}
    </>
  );
}
