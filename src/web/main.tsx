import { render } from 'preact';
import { useState } from 'preact/hooks';
import { useExecution } from './approval/execution.js';
import icon from './icon.svg';
import type { Sources } from './jobs.js';
import { KeyView } from './key-view.js';
import { ReviewView } from './review-view.js';
import { SourcesCard } from './sources-card.js';

function App() {
  const [chosen, choose] = useState(0);
  const [sources, setSources] = useState<Sources>({});
  const execution = useExecution();
  const review = (
    <>
      <ReviewView sources={sources} execution={execution} />
      <SourcesCard sources={sources} onChange={(change) => setSources((old) => ({ ...old, ...change }))} />
    </>
  );
  const tabs = [
    { label: 'Review and sign', view: review },
    { label: 'Create a key', view: <KeyView /> },
  ];
  return (
    <>
      <header>
        <h1>
          <img src={icon} alt="" width="28" height="28" /> Ordered approvals
        </h1>
        <nav aria-label="Tasks">
          {tabs.map(({ label }, i) => (
            <button aria-current={i === chosen ? 'page' : undefined} onClick={() => choose(i)}>
              {label}
            </button>
          ))}
        </nav>
      </header>
      <main>
        {/* A view that is out of sight stays alive, with its unsaved key or its work. */}
        {tabs.map(({ view }, i) => (
          <div class="stack" hidden={i !== chosen}>
            {view}
          </div>
        ))}
      </main>
      <footer>
        Your files and passwords stay in this browser. ordered-multisig has not been audited.{' '}
        <a href="./licences.txt" target="_blank">
          Licences
        </a>
      </footer>
    </>
  );
}

render(<App />, document.body.appendChild(document.createElement('div')));

// Left to itself, the browser would leave the page to show a dropped file.
for (const type of ['dragover', 'drop']) window.addEventListener(type, (event) => event.preventDefault());
