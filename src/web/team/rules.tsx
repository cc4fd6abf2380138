/** Changing one of a Safe's safeguards. */
import type { Chain } from '../jobs/overview.js';
import type { RuleChange } from '../jobs/rules.js';
import { ChainTrouble } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { Check, CHOOSE, Field, Select, type Filled, type Option } from '../ui/form.js';
import { Back, Hint, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { RuleForm, WAITS } from './rule-form.js';

type Safe = NonNullable<Chain['safe']>;
type Named = Safe['owners'][number];

const TITLES: Record<string, string> = {
  wait: 'The wait',
  guardians: 'Who can stop or pause',
  payees: 'Whom lighter routes may pay',
  submitters: 'Who can execute what is approved',
  restart: 'Restart',
  upgrade: 'Upgrade',
};

const Party = ({ name, address }: Named) => (name ? <bdi class="name">{name}</bdi> : <code>{address}</code>);

/** Those who are on a list are ticked, and the rest of `offered` are not. */
function ListForm(props: {
  kind: 'guardians' | 'payees' | 'submitters';
  listed: readonly Named[];
  offered?: readonly Named[];
  hint: string;
  toggle?: { text: string; isOn: boolean };
}) {
  const { kind, listed, offered = [], hint, toggle } = props;
  const present: string[] = listed.map(({ address }) => address);
  function changeOf(filled: Filled): RuleChange {
    const [ticked, isOn] = [filled.all('listed'), filled.text('toggle') !== ''];
    return {
      kind,
      add: [...ticked.filter((address) => !present.includes(address)), filled.text('new')].filter(Boolean),
      remove: present.filter((address) => !ticked.includes(address)),
      isOn: toggle && isOn !== toggle.isOn ? isOn : undefined,
    };
  }
  return (
    <RuleForm changeOf={changeOf}>
      <p>{hint}</p>
      {toggle && (
        <Check name="toggle" defaultChecked={toggle.isOn}>
          {toggle.text}
        </Check>
      )}
      {[...listed, ...offered.filter(({ address }) => !present.includes(address))].map((party) => (
        <Check
          key={party.address}
          name="listed"
          value={party.address}
          defaultChecked={present.includes(party.address)}
        >
          <Party {...party} />
        </Check>
      ))}
      <Field label="Add an address" name="new" required={false} placeholder="0x…" />
    </RuleForm>
  );
}

function RestartForm({ chain, safe }: { chain: Chain; safe: Safe }) {
  const idle =
    useMember().view?.shared.filter(({ routeId }) => !chain.routes.some(({ id }) => id === routeId)) ?? [];
  return (
    <RuleForm
      changeOf={(filled) => ({
        kind: 'restart',
        routeId: filled.text('route'),
        removeRoutes: filled.all('routes'),
        removeGuardians: filled.all('guardians'),
      })}
    >
      <p>
        A restart ends a pause, and voids every open request. Stolen keys would work again, so take their
        power away in the same file.
      </p>
      <Select
        label="The main route afterwards"
        name="route"
        options={[
          ['', 'The present one'],
          ...idle.map(({ routeId, name, member }): Option => [
            routeId,
            `${name ?? 'Unnamed'}, named by ${member}`,
          ]),
        ]}
        help="To have another, make and register it under Team first."
      />
      {chain.routes
        .filter(({ role }) => role === 'limited')
        .map(({ id, name, order }) => (
          <Check name="routes" value={id}>
            Take away the limits of <bdi class="name">{name ?? order}</bdi>
          </Check>
        ))}
      {safe.guardians.map((guardian) => (
        <Check name="guardians" value={guardian.address}>
          Remove the guardian <Party {...guardian} />
        </Check>
      ))}
    </RuleForm>
  );
}

function FormFor({ kind, chain, safe }: { kind: string; chain: Chain; safe: Safe }) {
  const entries = useMember().view?.book?.entries ?? [];
  if (kind === 'restart') return <RestartForm {...{ chain, safe }} />;
  if (kind === 'guardians')
    return (
      <ListForm
        kind={kind}
        listed={safe.guardians}
        hint="Every owner can. A guardian is another wallet that can stop and pause, and do nothing else."
      />
    );
  if (kind === 'submitters')
    return (
      <ListForm
        kind={kind}
        listed={safe.submitters}
        hint="Every owner can. Whoever executes pays the network's fee, and cannot change what was approved."
        toggle={{ text: 'Anyone may', isOn: safe.isOpen }}
      />
    );
  if (kind === 'payees') {
    const offered = entries.flatMap(({ kind: each, id, name }) =>
      each === 'payee' ? { address: id, name } : [],
    );
    return (
      <ListForm
        kind={kind}
        listed={safe.payees}
        offered={offered}
        hint="The main route may always pay anyone."
        toggle={{ text: 'Lighter routes may pay only those who are ticked below', isOn: safe.onlyPayees }}
      />
    );
  }
  return (
    <RuleForm
      changeOf={(filled) =>
        kind === 'wait' ? { kind, seconds: Number(filled.text('seconds')) } : { kind: 'upgrade' }
      }
    >
      {kind === 'wait' ? (
        <Select
          label="What the main route approves waits"
          name="seconds"
          required
          options={[CHOOSE, ...WAITS]}
          help={`Today: ${safe.wait ?? 'no wait'}.`}
        />
      ) : (
        <p>
          The Safe keeps its routes and limits, and gains a wait, a stop and a pause. Open requests must be
          asked for again.
        </p>
      )}
    </RuleForm>
  );
}

export function RulesScreen({ kind = '' }: { kind: string | undefined }) {
  const chain = useMember().view?.chain;
  const title = Object.hasOwn(TITLES, kind) ? TITLES[kind] : undefined;
  return (
    <>
      <Back href={hrefOf('team')}>Team</Back>
      <Title>{title ?? 'There is no such rule'}</Title>
      <ChainTrouble />
      {chain && !chain.safe && <Notice tone="plain">Only a Safe has these rules.</Notice>}
      {title && chain?.safe && (
        <div class="card">
          <Hint>Only the Safe's owners can change this. You prepare the change for them.</Hint>
          <FormFor {...{ kind, chain }} safe={chain.safe} />
        </div>
      )}
    </>
  );
}
