import { render } from 'preact';
import { useState } from 'preact/hooks';
import { useExecution } from './approval/execution.js';
import { InboxApp } from './inbox/app.js';
import type { Sources } from './jobs/inputs.js';
import { KeyView } from './keys/view.js';
import { ReviewView } from './files/view.js';
import { SourcesCard } from './approval/sources-card.js';
import { isLink, takeLink } from './storage/link.js';
import { Shell } from './ui/shell.js';

function FilesApp() {
  const [chosen, choose] = useState('Review and sign');
  const [sources, setSources] = useState<Sources>({});
  const execution = useExecution();
  const review = (
    <>
      <ReviewView sources={sources} execution={execution} />
      <SourcesCard sources={sources} onChange={(change) => setSources((old) => ({ ...old, ...change }))} />
    </>
  );
  return (
    <Shell
      tabs={{ 'Review and sign': review, 'Create a key': <KeyView /> }}
      chosen={chosen}
      onChoose={choose}
      footer="Your files and passwords stay in this browser."
    />
  );
}

const root = document.body.appendChild(document.createElement('div'));
function start(): void {
  const link = takeLink();
  render(link ? <InboxApp key={link} link={link} /> : <FilesApp />, root);
}
start();
// A link that is pasted over the open page loads nothing.
window.addEventListener('hashchange', () => isLink(location.hash) && start());

// Left to itself, the browser would leave the page to show a dropped file.
for (const type of ['dragover', 'drop']) window.addEventListener(type, (event) => event.preventDefault());
