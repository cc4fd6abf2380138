/** The team: who can move how much, who is in it, and its book. */
import type { ComponentChildren } from 'preact';
import { counted, listed } from '../../review/words.js';
import type { Chain } from '../jobs/overview.js';
import { ChainTrouble } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { Actions, Card, Cautions, Hint, More, Title, type Parent } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { People } from './people.js';

type Safe = NonNullable<Chain['safe']>;

const ROLES = { main: 'Main route', recovery: 'Recovery route', limited: 'Lighter route' } as Record<
  string,
  string
>;

function reachOf({ role, limits }: Chain['routes'][number], safe: Safe | undefined): string {
  if (role === 'recovery') return 'can replace the main route, and so reach everything';
  if (role === 'main') return `can move everything${safe?.wait ? `, after a wait of ${safe.wait}` : ''}`;
  const whom = safe?.onlyPayees ? ', to listed payees only' : '';
  return `can move ${listed(limits.map(({ text, left }) => `${text} (${left} left)`))}${whom}, with no wait`;
}

function Rule({ title, kind, children }: Parent & { title: string; kind: string }) {
  return (
    <li class="spread">
      <div>
        <strong>{title}</strong>
        <Hint>{children}</Hint>
      </div>
      <a href={hrefOf('team', 'rules', kind)} aria-label={`Change: ${title}`}>
        Change
      </a>
    </li>
  );
}

const some = (list: Safe['owners'], noun: string) =>
  list.every(({ name }) => name) ? listed(list.map(({ name }) => name ?? '')) : counted(list.length, noun);

function Safeguards({ safe }: { safe: Safe }) {
  const { wait, payees, onlyPayees, guardians, submitters, isOpen } = safe;
  const ownersAnd = (list: Safe['owners'], noun: string) =>
    `Any one owner${list.length > 0 ? `, or ${some(list, noun)}` : ''}.`;
  return (
    <Card title="Safeguards">
      <ul class="list">
        {safe.isFirst ? (
          <Rule title="No wait, stop or pause" kind="upgrade">
            This Safe has our first release, which lacks them. Its owners can upgrade.
          </Rule>
        ) : (
          <>
            <Rule title="The wait" kind="wait">
              {wait
                ? `What the main route approves waits ${wait}, so that it can be stopped.`
                : 'None: what is approved can be executed at once.'}
            </Rule>
            <Rule title="Who can stop or pause" kind="guardians">
              {ownersAnd(guardians, 'guardian')}
            </Rule>
            <Rule title="Whom lighter routes may pay" kind="payees">
              {onlyPayees
                ? payees.length > 0
                  ? `Only ${some(payees, 'listed payee')}.`
                  : 'Nobody: the list is empty.'
                : 'Anyone.'}
            </Rule>
          </>
        )}
        <Rule title="Who can execute what is approved" kind="submitters">
          {isOpen ? 'Anyone.' : ownersAnd(submitters, 'named wallet')}
        </Rule>
      </ul>
    </Card>
  );
}

function Entry({
  href,
  title,
  aside,
  children,
}: Parent & { href: string; title: string; aside: ComponentChildren }) {
  return (
    <li>
      <a class="row whole" href={href}>
        <strong>
          <bdi>{title}</bdi>
        </strong>
        <span class="chip plain">{aside}</span>
        <span>{children}</span>
      </a>
    </li>
  );
}

function Powers() {
  const { view } = useMember();
  const { routes = [], safe } = view?.chain ?? {};
  const idle = view?.shared.filter(({ routeId }) => !routes.some(({ id }) => id === routeId)) ?? [];
  const idleList = (
    <ul class="list">
      {idle.map(({ routeId, name, member }) => (
        <Entry
          key={routeId}
          href={hrefOf('team', 'routes', routeId)}
          title={name ?? 'Unnamed route'}
          aside={view?.chain ? 'No power' : 'Shared'}
        >
          <span class="hint">
            Named by <bdi>{member}</bdi>
          </span>
        </Entry>
      ))}
    </ul>
  );
  return (
    <Card title="Who can move how much">
      <Hint>
        A route is a list of people who approve one after another. The account gives each route its power.
      </Hint>
      <ChainTrouble />
      <Cautions
        lines={[
          ...(safe?.isPaused ? ['Everything is paused, so no route can move anything.'] : []),
          ...(safe?.warnings ?? []),
        ]}
      />
      {(safe ?? routes[0]) && (
        <ul class="list">
          {routes.map((route) => (
            <Entry
              key={route.id}
              href={hrefOf('team', 'routes', route.id)}
              title={route.name ?? ROLES[route.role] ?? ''}
              aside={ROLES[route.role]}
            >
              {route.order} {reachOf(route, safe)}.
            </Entry>
          ))}
          {safe && (
            <li>
              <div class="row whole">
                <strong>The Safe's owners</strong>
                <span />
                <span>
                  {safe.threshold} of {counted(safe.owners.length, 'owner')} can move everything at once, and
                  change these rules.
                </span>
              </div>
            </li>
          )}
        </ul>
      )}
      {idle.length > 0 &&
        (routes.length > 0 ? (
          <More title={`${counted(idle.length, 'route')} with no power`}>{idleList}</More>
        ) : (
          idleList
        ))}
      <Actions>
        <a class="button" href={hrefOf('team', 'routes')}>
          Make a route
        </a>
      </Actions>
    </Card>
  );
}

function Book() {
  const book = useMember().view?.book;
  const names = (kind: string) => book?.entries.filter((entry) => entry.kind === kind).length ?? 0;
  return (
    <Card
      title="The book of payees and tokens"
      aside={<a href={hrefOf('team', 'book')}>{book ? 'Open it' : 'Start it'}</a>}
    >
      <Hint>
        The names of your payees, tokens and people. The main route approves every change.{' '}
        {book &&
          `It has ${listed([counted(names('payee'), 'payee'), counted(names('token'), 'token'), counted(names('contract'), 'contract')])}.`}
      </Hint>
      <Cautions lines={book?.warnings ?? []} />
    </Card>
  );
}

export function TeamScreen() {
  const { view, account } = useMember();
  const safe = view?.chain?.safe;
  return (
    <>
      <Title>Team</Title>
      <People />
      <Powers />
      {safe?.isOn && <Safeguards safe={safe} />}
      {account && <Book />}
    </>
  );
}
