/** For those who would not take the inbox's word for the chain, and for a team whose inbox reads none. */
import { useMember } from '../ui/context.js';
import { Field, Form } from '../ui/form.js';
import { Actions, Back, Card, Hint, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { SourcesFields } from './sources.js';

export function SettingsScreen() {
  const { account, settings, changeSettings, view } = useMember();
  return (
    <>
      <Back href={hrefOf('you')}>You</Back>
      <Title>Settings</Title>
      {view?.problem && <Notice tone="caution">{view.problem}</Notice>}
      {!account && (
        <Card title="Your team's account">
          <Form onSubmit={(filled) => changeSettings({ address: filled.text('address') || undefined })}>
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
          {view?.chain && <Notice tone="good">The account was found.</Notice>}
        </Card>
      )}
      <Card title="The network, and your own files">
        <Hint>
          Most people need none of this. Your connection is remembered, and files last until you leave the
          page.
        </Hint>
        <SourcesFields />
      </Card>
    </>
  );
}
