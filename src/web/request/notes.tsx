/** What members have said of a request. No signature covers it. */
import type { Note } from '../../inbox/protocol.js';
import type { Glance } from '../jobs/examine.js';
import { Hint, Notice } from '../ui/layout.js';

export function Notes({ said, isOver }: { said: NonNullable<Glance['said']>; isOver: boolean }) {
  const { declines, withdrawal, otherAttempts = [], advice } = said;
  const show = (what: string, { member, note }: Note) => (
    <Notice tone={isOver ? 'plain' : 'caution'}>
      <bdi class="name">{member}</bdi> {what}
      {note ? ': ' : '.'}
      {note && (
        <q>
          <bdi>{note}</bdi>
        </q>
      )}
    </Notice>
  );
  return (
    <>
      {otherAttempts.map((note) =>
        show(`${note.kind === 'declined' ? 'declined' : 'withdrew'} another attempt at this request`, note),
      )}
      {declines.map((note) => show('declined it', note))}
      {withdrawal && show('withdrew it', withdrawal)}
      {!isOver && (withdrawal ?? declines[0]) && <Hint>{advice}</Hint>}
    </>
  );
}
