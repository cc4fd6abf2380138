/** An approval that comes as a file, and leaves as one. */
import { useMemo, useState } from 'preact/hooks';
import type { Files, Picked } from '../jobs/inputs.js';
import { useExamination } from '../request/examination.js';
import { RequestView } from '../request/view.js';
import { useApp } from '../ui/context.js';
import { BytesPicker, download } from '../ui/files.js';
import { Actions, Card, Hint, More, Notice, Title } from '../ui/layout.js';
import { useLeaveWarning } from '../ui/leaving.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus } from '../ui/task.js';
import { TransactionCard } from '../ui/wallet-action.js';
import { SourcesFields } from '../you/sources.js';
import { SignFile } from './sign.js';

interface Choice {
  readonly file?: Picked | undefined;
  readonly failure?: string;
  readonly isSignedHere?: boolean;
}

function Signed({ file }: { file: Picked }) {
  const [isSaved, setSaved] = useState(false);
  useLeaveWarning(!isSaved);
  function save(): void {
    download(file.name, file.bytes);
    setSaved(true);
  }
  return (
    <>
      <Notice tone="good" takesFocus>
        <strong>You have approved it.</strong> That is only in this page so far. Download the updated file,
        and pass it on.
      </Notice>
      <Actions>
        <button class="primary" onClick={save}>
          Download the updated file
        </button>
      </Actions>
    </>
  );
}

export function FileScreen({ isHidden }: { isHidden: boolean }) {
  const { member } = useApp();
  const [approval, setApproval] = useState<Choice>({});
  const [route, setRoute] = useState<Choice>({});
  const [cancelled, setCancelled] = useState<Choice>({});
  const failure = approval.failure ?? route.failure ?? cancelled.failure;
  const files = useMemo(
    (): Files | undefined =>
      approval.file && !failure
        ? { approval: approval.file, route: route.file, cancels: cancelled.file && [cancelled.file] }
        : undefined,
    [approval, route, cancelled],
  );
  const { shown, status } = useExamination(files);
  const picker = (label: string, help: string, set: (choice: Choice) => void) => (
    <BytesPicker
      {...{ label, help }}
      onChange={(file) => set({ file })}
      onError={(message) => set({ failure: message })}
    />
  );
  const [isCancellation, setCancellation] = useState(false);
  if (shown && isCancellation !== (shown.kind === 'cancellation')) {
    setCancellation(!isCancellation);
    if (cancelled.file) setCancelled({});
  }
  return (
    <div class="stack" hidden={isHidden}>
      {!shown && (
        <>
          <Title isQuiet>Open an approval</Title>
          <Hint>
            See what you are asked to approve and who has signed, and sign when it is your turn.{' '}
            {!member && (
              <>
                Were you invited by a link? <a href={hrefOf('team')}>Open your team</a> instead.
              </>
            )}
          </Hint>
        </>
      )}
      <div key="pickers" class={shown ? 'pair opener open' : 'pair opener'}>
        {picker('Approval file', 'Drop it here, or choose it', setApproval)}
        {picker(
          'Trusted route file',
          shown ? 'Optional' : 'Optional: your own copy of who signs, in order',
          setRoute,
        )}
        {isCancellation && picker('The approval that it cancels', 'Optional', setCancelled)}
      </div>
      <TaskStatus of={failure ? { failure } : status} />
      {shown ? (
        <RequestView shown={shown}>
          {approval.isSignedHere && approval.file && !shown.isOver ? (
            <Signed file={approval.file} />
          ) : (
            shown.review.status === 'pending' &&
            !shown.isOver && (
              <SignFile
                shown={shown}
                onSigned={(bytes) =>
                  setApproval({ file: { name: approval.file?.name ?? '', bytes }, isSignedHere: true })
                }
              />
            )
          )}
        </RequestView>
      ) : (
        !approval.file && !isHidden && <TransactionCard />
      )}
      {!member && (
        <Card key="sources" title="Names and amounts">
          <Hint>They come only from what you add here, and never from the sender.</Hint>
          <More title="Connect to the network, or add your own files">
            <SourcesFields />
          </More>
        </Card>
      )}
    </div>
  );
}
