/** Hands over a new key's two files, and shows its phrase once. */
import { useState } from 'preact/hooks';
import { download } from '../ui/files.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { useLeaveWarning } from '../ui/leaving.js';
import type { NewKey } from './create-card.js';

export const stemOf = (name: string) =>
  name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '') || 'key';

export function Phrase({ phrase }: { phrase: string }) {
  return (
    <>
      <Notice tone="caution">
        It is shown only this once. Whoever has it has your key, with no password.
      </Notice>
      {/* A browser's translator would send the words to a server. */}
      <ol class="phrase" translate={false} aria-label="Recovery phrase">
        {phrase.split(' ').map((word) => (
          <li>{word}</li>
        ))}
      </ol>
    </>
  );
}

export function ResultCard({ created, onDone }: { created: NewKey; onDone: () => void }) {
  const { name, keyId, keystore, publicFile, phrase } = created;
  const [unsaved, setUnsaved] = useState(['keystore', 'pub']);
  useLeaveWarning(true);
  const save = (kind: string, text: string) => () => {
    download(`${stemOf(name)}.${kind}.json`, text);
    setUnsaved((kinds) => kinds.filter((each) => each !== kind));
  };

  return (
    <Card title="Your key is ready" takesFocus>
      <Notice tone="good">
        Key <code>{keyId}</code>
      </Notice>
      <h3>1. Save its two files</h3>
      <Hint>Keep the keystore to yourself. Send the public file to whoever sets up the route.</Hint>
      <Actions>
        <button class="primary" onClick={save('keystore', keystore)}>
          Download the keystore
        </button>
        <button class="primary" onClick={save('pub', publicFile)}>
          Download the public file
        </button>
      </Actions>
      <h3>2. Write down the recovery phrase</h3>
      <Phrase phrase={phrase} />
      <Actions>
        <button disabled={unsaved.length > 0} onClick={onDone}>
          I have written it down: hide it for good
        </button>
        {unsaved.length > 0 && <span class="hint">Download both files first.</span>}
      </Actions>
    </Card>
  );
}
