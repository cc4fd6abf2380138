/** A request field by field, as it is signed. */
import type { Field, RequestReview } from '../../review/request.js';

function Rows({ fields }: { fields: readonly Field[] }) {
  return (
    <dl class="rows">
      {fields.map(({ label, value, note }) => (
        <div>
          <dt>{label}</dt>
          <dd>
            {value.startsWith('0x') ? <code>{value}</code> : <bdi>{value}</bdi>}
            {note && <span class="note">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Fields({ request: { type, fields, context, digest } }: { request: RequestReview }) {
  return (
    <div class="stack">
      {type && (
        <>
          <h3>{type}</h3>
          <Rows fields={fields} />
          <h3>Valid for</h3>
        </>
      )}
      <Rows fields={[...context, { label: 'Digest', value: digest }]} />
    </div>
  );
}
