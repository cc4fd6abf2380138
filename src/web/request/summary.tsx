/** What a request does, in sentences. The SDK has already decided, and escaped, all that it says. */
import type { Gist } from '../jobs/gist.js';
import { Cautions, Lines, More, Notice } from '../ui/layout.js';

const FIRST_ITEMS = 4;

/** It stands between a request's title and its button, so a long list is folded, if its totals stand for it. */
export function Summary({
  gist: { reading, cautions, hasUnreadAmount },
}: {
  gist: Pick<Gist, 'reading' | 'cautions' | 'hasUnreadAmount'>;
}) {
  const { totals, items } = reading;
  const list = <Lines kind="items" label="One by one" lines={items} />;
  return (
    <>
      {totals.length > 1 && <Lines kind="totals" label="Totals" lines={totals} />}
      {hasUnreadAmount && (
        <Notice tone="caution">
          <strong>An amount here cannot be read.</strong> It is a count of its token's smallest units, and
          could be worth anything.
        </Notice>
      )}
      <Cautions lines={cautions} />
      {items.length > FIRST_ITEMS && totals.length > 0 ? (
        <More title={`See all ${items.length}, one by one`}>{list}</More>
      ) : (
        list
      )}
    </>
  );
}
