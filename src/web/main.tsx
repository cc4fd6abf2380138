import { render } from 'preact';
import { FilesApp } from './files/app.js';
import { isLink, takeLink } from './storage/link.js';
import { TeamApp } from './team-app.js';

const root = document.body.appendChild(document.createElement('div'));
function start(link: string | undefined): void {
  render(link ? <TeamApp key={link} link={link} /> : <FilesApp onLink={start} />, root);
}
// A link that is pasted over the open page loads nothing. This comes first, so that no screen sees its secret.
addEventListener('hashchange', () => isLink(location.hash) && start(takeLink()));
start(takeLink());

// Left to itself, the browser would leave the page to show a dropped file.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());
