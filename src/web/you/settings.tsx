/** For those who would not take the inbox's word for the chain, and for a team whose inbox reads none. */
import { useState } from 'preact/hooks';
import { useMember } from '../ui/context.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions, Back, Card, Hint, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus } from '../ui/task.js';
import { SourcesFields } from './sources.js';

function Finding() {
  const { overview, view } = useMember();
  if (!view) return <TaskStatus of={overview} />;
  if (!view.hasChain) return <Notice tone="plain">To look it up, connect to the network below.</Notice>;
  if (view.chain?.kind === 'nothing')
    return <Notice tone="caution">There is nothing at the account's address on this network.</Notice>;
  return view.chain ? <Notice tone="good">The account was found.</Notice> : null;
}

function OwnAccount() {
  const { settings, changeSettings } = useMember();
  const [isWrong, setWrong] = useState(false);
  function submit(filled: Filled): void {
    const address = filled.text('address');
    const isAddress = /^(0x[\da-f]{40})?$/i.test(address);
    setWrong(!isAddress);
    if (isAddress) changeSettings({ address: address || undefined });
  }
  return (
    <Card title="Your team's account">
      <Form onSubmit={submit}>
        <Field
          label="The Safe's address"
          name="address"
          required={false}
          placeholder="0x…"
          defaultValue={settings.address}
          help="Or an executor's. Your link names none, so this holds only in this browser."
        />
        <Actions>
          <button>Use this account</button>
        </Actions>
      </Form>
      {isWrong ? (
        <Notice tone="bad">An address is 0x and 40 more characters. Copy it from your Safe's own app.</Notice>
      ) : (
        settings.address && <Finding />
      )}
    </Card>
  );
}

export function SettingsScreen() {
  const { account, view } = useMember();
  return (
    <>
      <Back href={hrefOf('you')}>You</Back>
      <Title>Settings</Title>
      {view?.problem && <Notice tone="caution">{view.problem}</Notice>}
      {!account && <OwnAccount />}
      <Card title="The network, and your own files">
        <Hint>
          {account && 'Most people need none of this. '}Your connection is remembered, and files last until
          you leave the page.
        </Hint>
        <SourcesFields />
      </Card>
    </>
  );
}
