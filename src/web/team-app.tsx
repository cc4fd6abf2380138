/** The page for a member: who they are, what the browser keeps for them, and which screen is open. */
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { FileScreen } from './files/screen.js';
import { AlertsScreen } from './home/alerts.js';
import { HomeScreen } from './home/screen.js';
import { HistoryScreen } from './history/screen.js';
import type { Sources } from './jobs/inputs.js';
import type { Session } from './jobs/people.js';
import { PayScreen } from './pay/screen.js';
import { RequestScreen } from './request/screen.js';
import { StopScreen } from './stop/screen.js';
import { forgetLink, inboxOf, rememberLink, remembersAnother } from './storage/link.js';
import { failureOf, pageAddress } from './storage/records.js';
import { saveSettings, storedSettings, type Settings } from './storage/settings.js';
import { BookScreen } from './team/book.js';
import { PersonScreen } from './team/person.js';
import { NewRouteScreen } from './team/new-route.js';
import { RouteScreen } from './team/route.js';
import { RulesScreen } from './team/rules.js';
import { TeamScreen } from './team/screen.js';
import { AppContext, type App, type Member } from './ui/context.js';
import { Actions, More, Notice, Title } from './ui/layout.js';
import { useOwnKey } from './ui/own-key.js';
import { hrefOf, usePath } from './ui/router.js';
import { Shell, type Tab } from './ui/shell.js';
import { isOutage, REFUSED, TaskStatus, useRead, useTask } from './ui/task.js';
import { useTransaction } from './ui/transaction.js';
import { TransactionCard } from './ui/wallet-action.js';
import { ExposedCard } from './you/exposed.js';
import { JoinScreen } from './you/join.js';
import { YouScreen } from './you/screen.js';
import { SettingsScreen } from './you/settings.js';
import { WelcomeScreen } from './you/welcome.js';

const TABS: readonly Tab[] = [
  { path: '', label: 'Home', icon: 'M4 11l8-7 8 7v9h-5v-6H9v6H4z' },
  { path: 'pay', label: 'Pay', icon: 'M4 12l16-7-6 15-3-6zM11 14l9-9' },
  {
    path: 'team',
    label: 'Team',
    icon: 'M9 11a3 3 0 100-6 3 3 0 000 6zM3 19c0-6 12-6 12 0M16 5.5a3 3 0 010 5.5M18 14.5c2 .8 3 2.2 3 4.5',
  },
  { path: 'history', label: 'History', icon: 'M12 20a8 8 0 100-16 8 8 0 000 16zM12 8v4l3 2' },
  { path: 'you', label: 'You', icon: 'M12 11a3.5 3.5 0 100-7 3.5 3.5 0 000 7zM5 20c0-8 14-8 14 0' },
];

function screenAt([first = '', second, third]: readonly string[]) {
  if (first === '') return <HomeScreen />;
  if (first === 'requests' && second) return <RequestScreen id={second} />;
  if (first === 'pay') return <PayScreen />;
  if (first === 'stop') return <StopScreen digest={second} />;
  if (first === 'alerts') return <AlertsScreen />;
  if (first === 'history') return <HistoryScreen />;
  if (first === 'join') return <JoinScreen />;
  if (first === 'you') return second === 'settings' ? <SettingsScreen /> : <YouScreen />;
  if (first === 'team' && !second) return <TeamScreen />;
  if (first === 'team' && second === 'book') return <BookScreen />;
  if (first === 'team' && second === 'rules') return <RulesScreen kind={third} />;
  if (first === 'team' && second === 'people' && third) return <PersonScreen name={third} />;
  if (first === 'team' && second === 'routes')
    return third ? <RouteScreen routeId={third} /> : <NewRouteScreen />;
  return first === 'file' ? null : (
    <>
      <Title>There is no such screen</Title>
      <a href={hrefOf()}>Go to Home</a>
    </>
  );
}

type Given = Omit<App, 'member' | 'transaction'> & Pick<Member, 'settings' | 'changeSettings'>;

function Screens({
  link,
  session,
  settings,
  changeSettings,
  ...app
}: Given & { link: string; session: Session }) {
  const { me, keys, offeredAccount } = session;
  const { sources } = app;
  const path = usePath();
  const [isOfferRefused, setOfferRefused] = useState(false);
  const isOffering = offeredAccount && !isOfferRefused;
  const overview = useRead('overview', isOffering ? undefined : { sources }, 8000);
  const own = useOwnKey({ ...me, inbox: inboxOf(link) }, settings.isShared === true);
  const transaction = useTransaction(sources);

  // An admin who tries an invitation here must not lose their own link to it.
  const mayRemember =
    !settings.isShared && !offeredAccount && (own.key !== undefined || !remembersAnother(link));
  useLayoutEffect(() => {
    if (mayRemember) failureOf(() => rememberLink(link));
    if (settings.isShared) failureOf(() => forgetLink(link, { inTab: false }));
  }, [mayRemember, settings.isShared]);
  useLayoutEffect(() => {
    if (own.key && !settings.isShared) void navigator.storage?.persist?.().catch(() => undefined);
  }, [own.key, settings.isShared]);
  const sharing = useTask('shareKey');
  const isUnshared =
    own.keyId !== undefined && !keys.some((key) => key.keyId === own.keyId && key.member === me.name);
  useLayoutEffect(() => {
    if (isUnshared && own.key) sharing.run({ sources, keystore: own.key.keystore });
  }, [isUnshared]);

  const keyIds = [own.keyId ?? [], keys.flatMap((key) => (key.member === me.name ? key.keyId : []))].flat();
  const member = { ...session, overview, own, keyIds, settings, changeSettings };
  const isOfOneRequest = path[0] === 'requests' || path[0] === 'file';
  return (
    <AppContext.Provider value={{ ...app, transaction, member }}>
      <Shell name={me.team} tabs={isOffering ? [] : TABS} path={path}>
        {isOffering ? (
          <WelcomeScreen account={offeredAccount} onRefuse={() => setOfferRefused(true)} />
        ) : (
          <>
            {own.isExposed && <ExposedCard />}
            {isUnshared && sharing.failure && (
              <Notice tone="bad">
                The team has not been told of your key. {sharing.failure} Reload the page to try again.
              </Notice>
            )}
            {overview.output?.isHearsay && (
              <Notice tone="caution">
                All that is said of the network here is only the inbox's word. To check it, connect to the
                network yourself under <a href={hrefOf('you', 'settings')}>Settings</a>.
              </Notice>
            )}
            {!isOfOneRequest && <TransactionCard />}
            <div key={path.join()} class="stack">
              {screenAt(path)}
            </div>
            {/* It stays alive out of sight, as its file may hold a signature that has not been saved. */}
            <FileScreen isHidden={path[0] !== 'file'} />
          </>
        )}
      </Shell>
    </AppContext.Provider>
  );
}

export function TeamApp({ link }: { link: string }) {
  const inbox = inboxOf(link);
  const [settings, setSettings] = useState(() => storedSettings(inbox));
  const [brought, setBrought] = useState<Sources>({});
  const [isRefused, setRefused] = useState(false);
  const { endpoint, address } = settings;
  const sources = useMemo(
    (): Sources => ({
      ...{ ...brought, link, address, isOwnCopy: inbox !== pageAddress() },
      endpoint: endpoint === 'wallet' || endpoint === undefined ? endpoint : { rpc: endpoint },
    }),
    [brought, endpoint, address],
  );
  // Who is in the team does not depend on how the chain is read, so a change of settings keeps the screen.
  const session = useRead(
    'session',
    useMemo(() => ({ sources }), []),
    8000,
  );
  useLayoutEffect(() => {
    const refuse = () => setRefused(true);
    addEventListener(REFUSED, refuse);
    return () => removeEventListener(REFUSED, refuse);
  }, []);

  function changeSettings(change: Settings): void {
    setSettings((old) => {
      failureOf(() => saveSettings(inbox, { ...old, ...change }));
      return { ...old, ...change };
    });
  }
  function changeSources(change: Sources): void {
    if (!('endpoint' in change)) return setBrought((old) => ({ ...old, ...change }));
    changeSettings({ endpoint: typeof change.endpoint === 'object' ? change.endpoint.rpc : change.endpoint });
  }
  function forget(): void {
    forgetLink(link, { inTab: true });
    location.reload();
  }

  // One failed look must not take a phrase, or a transaction, off the screen.
  const known = useRef(session.output);
  known.current = session.output ?? known.current;
  if (known.current && !isRefused)
    return (
      <Screens {...{ link, sources, changeSources, settings, changeSettings }} session={known.current} />
    );
  const forgetting = (
    <Actions>
      <button onClick={forget}>Forget this link</button>
    </Actions>
  );
  return (
    <Shell name="Ordered approvals" tabs={[]} path={[]}>
      <Title>{isRefused ? 'This link no longer works' : 'Opening your team'}</Title>
      {isRefused ? (
        <p>
          It has been revoked, or has expired. Ask your team's admin, or whoever runs the inbox, for a new
          one. Any key of yours is still in this browser.
        </p>
      ) : (
        <TaskStatus of={session} />
      )}
      {/* An outage passes, and a forgotten link does not come back. */}
      {isOutage(session) && !isRefused ? (
        <More title="If the link itself is wrong">{forgetting}</More>
      ) : (
        (isRefused || session.failure !== undefined) && forgetting
      )}
    </Shell>
  );
}
