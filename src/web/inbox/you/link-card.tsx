/** Whose link this is, and whether the browser keeps it. */
import { useState } from 'preact/hooks';
import type { Me } from '../../../inbox/protocol.js';
import { forgetLink, isLinkRemembered, rememberLink } from '../../storage/link.js';
import { failureOf } from '../../storage/records.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';

export function LinkCard({ link, me }: { link: string; me: Me | undefined }) {
  const [{ failure }, setOutcome] = useState<{ failure?: string | undefined }>({});
  const isRemembered = isLinkRemembered(link);
  function forget(): void {
    forgetLink(link);
    location.reload();
  }
  return (
    <Card title="Your link">
      {me && (
        <p>
          You are <bdi class="name">{me.name}</bdi>, in <bdi class="name">{me.team}</bdi>.
        </p>
      )}
      <Hint>
        {isRemembered ? 'This browser remembers it.' : 'It is kept until you close this tab.'}
        {me && ' Whoever has it can read, request and decline in your name, but cannot sign.'}
      </Hint>
      <Actions>
        {me && !isRemembered && (
          <button onClick={() => setOutcome({ failure: failureOf(() => rememberLink(link)) })}>
            Remember the link in this browser
          </button>
        )}
        <button onClick={forget}>Forget the link</button>
      </Actions>
      {failure && <Notice tone="bad">{failure}</Notice>}
    </Card>
  );
}
