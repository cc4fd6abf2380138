/** The first view: an approval that comes as a file, and leaves as one. */
import { useState } from 'preact/hooks';
import { TransactionCard } from '../approval/execute-card.js';
import type { Execution } from '../approval/execution.js';
import { ApprovalPanel } from '../approval/panel.js';
import type { Picked, Sources } from '../jobs/inputs.js';
import { BytesPicker, download } from '../ui/files.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';

interface Choice {
  readonly file?: Picked;
  readonly failure?: string;
  readonly isSignedHere?: boolean;
}

function SignedCard({ file }: { file: Picked }) {
  return (
    <Card title="Your signature is added" takesFocus>
      <Hint>It is only in this page so far. Download the updated file, and pass it on.</Hint>
      <Actions>
        <button class="primary" onClick={() => download(file.name, file.bytes)}>
          Download the updated file
        </button>
      </Actions>
    </Card>
  );
}

export function ReviewView({ sources, execution }: { sources: Sources; execution: Execution }) {
  const [approval, setApproval] = useState<Choice>({});
  const [route, setRoute] = useState<Choice>({});
  const failure = approval.failure ?? route.failure;
  const files = approval.file && !failure ? { approval: approval.file, route: route.file } : undefined;
  return (
    <>
      <Card title="Open an approval">
        {!files && (
          <Hint>See what you are asked to approve and who has signed, and sign when it is your turn.</Hint>
        )}
        <div class="pair opener">
          <BytesPicker
            label="Approval file"
            help="Drop it here, or choose it"
            onChange={(file) => setApproval({ file })}
            onError={(message) => setApproval({ failure: message })}
          />
          <BytesPicker
            label="Trusted route file"
            help="Optional: your own copy of the route"
            onChange={(file) => setRoute({ file })}
            onError={(message) => setRoute({ failure: message })}
          />
        </div>
        {failure && <Notice tone="bad">{failure}</Notice>}
      </Card>
      {files && (
        <ApprovalPanel
          files={files}
          sources={sources}
          execution={execution}
          onSigned={(file) => setApproval({ file, isSignedHere: true })}
        >
          {approval.isSignedHere && <SignedCard file={files.approval} />}
        </ApprovalPanel>
      )}
      {!approval.file && <TransactionCard execution={execution} />}
    </>
  );
}
