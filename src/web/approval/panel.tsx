/** All that can be read of one approval or batch, and done with it. It does not care where the bytes came from. */
import type { Files, Picked } from '../jobs.js';
import { Card, Notice, type Parent } from '../ui/layout.js';
import { TaskStatus, useJob } from '../ui/task.js';
import { CheckCard } from './check-card.js';
import { DocumentCard } from './document-card.js';
import { Fields } from './fields.js';
import { RouteCard } from './route-card.js';
import { SignCard } from './sign-card.js';
import { RouteTrust, Signatures } from './standing.js';

export function ApprovalPanel({
  files,
  onSigned,
  children,
}: Parent & { files: Files; onSigned: (approval: Picked) => void }) {
  const job = useJob('review', files);
  if (!job.output) return <TaskStatus of={job} />;
  const { review, isDocument, calldata } = job.output;
  return (
    <>
      <Signatures review={review} />
      <RouteTrust review={review} />
      {('requests' in review ? review.requests : [review]).map((request, i, all) => (
        <Card
          title={
            'requests' in review
              ? `Approval ${i + 1} of ${all.length} in the batch`
              : 'What is being approved'
          }
        >
          {request.warnings.map((warning) => (
            <Notice tone="caution">{warning}</Notice>
          ))}
          <Fields request={request} />
        </Card>
      ))}
      {isDocument && <DocumentCard files={files} />}
      <RouteCard review={review} />
      {children || (review.status === 'pending' && <SignCard files={files} onSigned={onSigned} />)}
      {calldata && <CheckCard files={files} calldata={calldata} />}
    </>
  );
}
