/** The page with no link: for approvals that travel as files, and for opening a team from a copy of one's own. */
import { useState } from 'preact/hooks';
import type { Sources } from '../jobs/inputs.js';
import { holdLink } from '../storage/link.js';
import { AppContext } from '../ui/context.js';
import { Field, Form } from '../ui/form.js';
import { Actions, Card, Hint, Notice, Title } from '../ui/layout.js';
import { usePath } from '../ui/router.js';
import { Shell, type Tab } from '../ui/shell.js';
import { useTransaction } from '../ui/transaction.js';
import { NewKeyScreen } from './new-key.js';
import { FileScreen } from './screen.js';

const TABS: readonly Tab[] = [
  { path: '', label: 'Open a file', icon: 'M6 3h8l4 4v14H6zM14 3v4h4' },
  { path: 'key', label: 'Make a key', icon: 'M8 16a4 4 0 100-8 4 4 0 000 8zM12 12h9v4M17 12v3' },
  { path: 'team', label: 'Open your team', icon: 'M14 4h6v16h-6M3 12h12M11 8l4 4-4 4' },
];

function LinkScreen({ onLink }: { onLink: (link: string) => void }) {
  const [isWrong, setWrong] = useState(false);
  function open(text: string): void {
    const link = holdLink(text);
    setWrong(!link);
    if (link && location.hash === '#/team') history.replaceState(null, '', '#/');
    if (link) onLink(link);
  }
  return (
    <>
      <Title>Open your team</Title>
      <Card title="Your invitation">
        <Hint>
          This browser does not know your team yet, or has forgotten it. Paste the link that you were invited
          with.
        </Hint>
        <Form onSubmit={(filled) => open(filled.text('link'))}>
          <Field
            label="Your link"
            name="link"
            type="password"
            help="If you no longer have it, ask whoever runs your team's inbox for a new one."
          />
          <Actions>
            <button class="primary">Open</button>
          </Actions>
        </Form>
        {isWrong && (
          <Notice tone="bad">
            That is not an invitation. One starts with https:// and has #invite= in it.
          </Notice>
        )}
      </Card>
    </>
  );
}

export function FilesApp({ onLink }: { onLink: (link: string) => void }) {
  const path = usePath();
  const [sources, setSources] = useState<Sources>({});
  const changeSources = (change: Sources) => setSources((old) => ({ ...old, ...change }));
  const transaction = useTransaction(sources);
  // Any other address is of a team's screen, as in a link from a notice.
  const screen = ['', 'file', undefined].includes(path[0]) ? '' : path[0] === 'key' ? 'key' : 'team';
  return (
    <AppContext.Provider value={{ sources, changeSources, transaction }}>
      <Shell name="Ordered approvals" tabs={TABS} path={[screen]}>
        {/* These stay alive out of sight, as each may hold something that has not been saved. */}
        <FileScreen isHidden={screen !== ''} />
        <div class="stack" hidden={screen !== 'key'}>
          <NewKeyScreen />
        </div>
        {screen === 'team' && <LinkScreen onLink={onLink} />}
      </Shell>
    </AppContext.Provider>
  );
}
