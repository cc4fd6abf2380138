/** The second view: make a key, save it, and forget its phrase. */
import { useState } from 'preact/hooks';
import { CreateCard, type NewKey } from './create-card.js';
import { ResultCard } from './result-card.js';
import { Actions, Card, Hint } from '../ui/layout.js';

export function KeyView() {
  const [stage, setStage] = useState<'form' | NewKey | 'saved'>('form');
  if (stage === 'form') return <CreateCard onCreated={setStage} />;
  if (stage !== 'saved') return <ResultCard created={stage} onDone={() => setStage('saved')} />;
  return (
    <Card title="Your key is saved" takesFocus>
      <Hint>The phrase is gone from this page. Use your keystore and password under "Review and sign".</Hint>
      <Actions>
        <button onClick={() => setStage('form')}>Create another key</button>
      </Actions>
    </Card>
  );
}
