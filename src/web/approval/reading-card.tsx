/** What is being approved, in sentences first. The SDK has already decided, and escaped, all that it says. */
import type { RequestReview } from '../../review/request.js';
import type { BatchReview, Review } from '../../review/review.js';
import { Notice, type Parent } from '../ui/layout.js';
import { Fields } from './fields.js';

/** A row's leading spaces become padding, so that it keeps its level where it wraps. */
const indentOf = (line: string) =>
  line.startsWith(' ') ? { paddingLeft: `${line.search(/\S/)}ch` } : undefined;

export function Lines({ kind, label, lines }: { kind: string; label: string; lines: readonly string[] }) {
  const List = kind === 'items' ? 'ol' : 'ul';
  return lines.length > 0 ? (
    <List class={kind} aria-label={label}>
      {lines.map((line) => (
        <li style={indentOf(line)}>{line}</li>
      ))}
    </List>
  ) : null;
}

/** Fields that no sentence stands for are all that there is to read, so they start open. */
function RawFields({ title, request }: { title: string; request: RequestReview }) {
  return (
    <details open={!request.isDecoded}>
      <summary>{title}</summary>
      <Fields request={request} />
    </details>
  );
}

/** Its children say where the approval stands. They come before a list, which may be long. */
export function ReadingCard({ review, children }: Parent & { review: Review | BatchReview }) {
  const { headline, totals, notes, items, details = [], effects = [], warnings } = review.reading;
  return (
    <section class="card" aria-label="What is being approved">
      <h2 class="headline">{headline}</h2>
      {warnings.map((warning) => (
        <Notice tone="caution">{warning}</Notice>
      ))}
      <Lines kind="totals" label="Totals" lines={totals} />
      <Lines kind="effects" label="What would happen" lines={effects} />
      <Lines kind="notes" label="Notes" lines={notes} />
      {children}
      <Lines kind="items" label="One by one" lines={items} />
      <Lines kind="outline" label="In detail" lines={details} />
      {'requests' in review ? (
        review.requests.map((request, i, all) => (
          <RawFields title={`Approval ${i + 1} of ${all.length} in the batch`} request={request} />
        ))
      ) : (
        <RawFields title="Every field, as it is signed" request={review} />
      )}
    </section>
  );
}
