/** One route: who is on it, and giving it a power. */
import { useState } from 'preact/hooks';
import type { Chain } from '../jobs/overview.js';
import { DraftCard } from '../request/draft.js';
import { RouteChange } from '../request/route-change.js';
import { Steps } from '../request/steps.js';
import { ChainTrouble } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { CHOOSE, Field, Select, Switch, type Option } from '../ui/form.js';
import { Back, Card, Hint, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useRead } from '../ui/task.js';
import { WalletAction } from '../ui/wallet-action.js';
import { PERIODS, RuleForm, WAITS } from './rule-form.js';

interface Props {
  readonly routeId: string;
  readonly chain: Chain;
}

function SafePowers({ routeId, chain: { routes, tokens, safe } }: Props) {
  const own = routes.find(({ id }) => id === routeId);
  const lighter = routes.filter(({ role, id }) => role === 'limited' && id !== routeId);
  const ways = [
    ...(own?.role === 'main' ? [] : [['main', 'Everything'] as const]),
    ...(own?.role !== 'main' && safe?.isOn ? [['limit', 'Up to a limit'] as const] : []),
    ...(own?.limits[0] ? [['remove', 'Remove a limit'] as const] : []),
    ...(!own && lighter[0] ? [['replace', 'Replace a lighter route'] as const] : []),
  ];
  const [chosen, choose] = useState(own ? 'limit' : 'main');
  if (ways.length === 0)
    return (
      <Hint>
        This is the main route. To add or remove an approver,{' '}
        <a href={hrefOf('team', 'routes')}>make a changed copy</a>, which the Safe's owners then put in its
        place.
      </Hint>
    );
  return (
    <Card title="What it may move">
      {ways.length > 1 && <Switch label="Its power" options={ways} chosen={chosen} onChoose={choose} />}
      {chosen === 'main' && (
        <RuleForm
          key="main"
          changeOf={(filled) => ({
            kind: 'main',
            routeId,
            seconds: safe?.isOn ? undefined : Number(filled.text('seconds')),
          })}
        >
          <p>
            It becomes the main route{safe?.isOn ? ', in place of the present one' : ''}: it can move
            everything, and it approves the team's book.
          </p>
          {!safe?.isOn && (
            <Select
              label="Wait before each payment"
              name="seconds"
              required
              options={[CHOOSE, ...WAITS]}
              help="During the wait, any one owner can stop a payment that is wrong."
            />
          )}
        </RuleForm>
      )}
      {chosen === 'limit' && (
        <RuleForm
          key="limit"
          changeOf={(filled) => ({
            kind: 'limit',
            routeId,
            token: filled.text('token'),
            amount: filled.text('amount'),
            seconds: Number(filled.text('seconds')),
          })}
        >
          <div class="pair tight">
            <Field label="Up to" name="amount" inputMode="decimal" />
            <Select
              label="Token"
              name="token"
              required
              options={[CHOOSE, ...tokens.map(({ address, symbol }): Option => [address, symbol])]}
            />
          </div>
          <Select
            label="In"
            name="seconds"
            required
            options={[CHOOSE, ...PERIODS]}
            help="Payments within a limit do not wait."
          />
        </RuleForm>
      )}
      {chosen === 'remove' && (
        <RuleForm
          key="remove"
          changeOf={(filled) => ({ kind: 'removeLimit', routeId, token: filled.text('token') })}
        >
          <Select
            label="Limit"
            name="token"
            options={own?.limits.map(({ token, text }): Option => [token, text]) ?? []}
          />
        </RuleForm>
      )}
      {chosen === 'replace' && (
        <RuleForm
          key="replace"
          changeOf={(filled) => ({ kind: 'replace', routeId, old: filled.text('old') })}
        >
          <Select
            label="It takes over the limits of"
            name="old"
            options={lighter.map(({ id, name, order }): Option => [id, name ?? order])}
          />
        </RuleForm>
      )}
    </Card>
  );
}

function ExecutorPowers({ routeId }: Props) {
  const { sources } = useMember();
  const [change, setChange] = useState<'' | 'main' | 'recover' | 'recovery'>('');
  const draft = useRead('draftSuccessor', change ? { sources, routeId, change } : undefined);
  return (
    <>
      <Card title="Its power">
        <Select
          label="Make it"
          value={change}
          onChange={(value) => setChange(value as typeof change)}
          options={[
            CHOOSE,
            ['main', 'The main route, approved by the present one'],
            ['recover', 'The main route, approved by the recovery route'],
            ['recovery', 'The recovery route'],
          ]}
        />
      </Card>
      <DraftCard of={draft} />
    </>
  );
}

export function RouteScreen({ routeId }: { routeId: string }) {
  const { sources, view } = useMember();
  const read = useRead('readRoute', { sources, routeId }, 8000);
  const [route, chain, account] = [read.output, view?.chain, view?.account];
  const own = chain?.routes.find(({ id }) => id === routeId);
  const shared = view?.shared.find((each) => each.routeId === routeId);
  const title = own?.name ?? shared?.name ?? 'Route';
  const isReady = route?.status === 'active' && !route.change;
  return (
    <>
      <Back href={hrefOf('team')}>Team</Back>
      <Title>{title}</Title>
      {!own?.name && shared?.name && (
        <Hint>
          That name is only <bdi>{shared.member}</bdi>'s choice. Go by who is on it.
        </Hint>
      )}
      <TaskStatus of={read} />
      {route && (
        <Card title="Who approves, in order">
          <Steps
            people={route.steps}
            quorums={route.quorums}
            withIds={route.steps.some(({ source }) => !source)}
          />
          {route.labels.map(({ member, isSame }) =>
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
          {own?.limits.map(({ text, left }) => (
            <p>{`It can move ${text}, and has ${left} left.`}</p>
          ))}
          {route.change && <RouteChange routeId={routeId} change={route.change} />}
          <Hint>
            The route's id is <code>{routeId}</code>
          </Hint>
        </Card>
      )}
      <ChainTrouble />
      {route?.status === 'revoked' && (
        <Notice tone="bad">
          Too many of its keys have been revoked, so it can approve nothing. Make another.
        </Notice>
      )}
      {route?.status === 'unknown' && !route.change && account && (
        <Card title="Register it on the network">
          <p>
            That gives it no power yet. Your wallet asks once for each new key, once for the route, and on a
            network where nobody has used this app before, a few times more.
          </p>
          <WalletAction
            chainId={account.chainId}
            title={`Register ${title}`}
            deed={{ kind: 'register', routeId }}
            label="Register it"
          />
        </Card>
      )}
      {isReady && chain?.kind === 'safe' && <SafePowers key={own?.role} {...{ routeId, chain }} />}
      {isReady && chain?.kind === 'executor' && !own && <ExecutorPowers {...{ routeId, chain }} />}
    </>
  );
}
