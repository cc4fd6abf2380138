/** The strip above the page. It has a shadow root, so that its styles and the page's stay apart. */
import type { Cast, Member } from './cast.js';

const STYLES = `
  :host { display: block; grid-column: 1 / -1; --paper: #fef3c7; --ink: #422006; }
  @media (prefers-color-scheme: dark) { :host { --paper: #422006; --ink: #fef3c7; } }
  aside, nav { background: var(--paper); color: var(--ink); }
  aside { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 9px; font: 11px/28px system-ui, sans-serif; }
  details { position: relative; }
  summary { cursor: pointer; text-decoration: underline; }
  nav { white-space: nowrap; position: absolute; right: 0; z-index: 1000; border: 1px solid; border-radius: 6px; font-size: 15px; }
  a { display: block; padding: 8px 24px; color: inherit; }
  a[aria-current] { font-weight: 700; text-decoration: none; }
  :focus-visible { outline: 2px solid; outline-offset: -2px; }
`;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @returns a function that marks who is using the page. */
export function addStrip({ members, password }: Cast): (member: Member | undefined) => void {
  const links = members.map(({ name, link }) => element('a', { href: link }, name));
  const menu = element(
    'details',
    {},
    element('summary', {}, 'Switch role'),
    element('nav', { ariaLabel: 'Roles', onclick: () => void (menu.open = false) }, ...links),
  );
  menu.addEventListener('keydown', ({ key }) => key === 'Escape' && (menu.open = false));

  const host = document.createElement('playground-strip');
  const [root, sheet] = [host.attachShadow({ mode: 'open' }), new CSSStyleSheet()];
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
  root.append(
    element(
      'aside',
      { ariaLabel: 'Playground' },
      element('span', {}, 'Playground: play money'),
      element('span', {}, `Password: ${password}`),
      menu,
    ),
  );

  // The page draws into the body, and may clear it.
  const keepOnTop = () => document.body.firstChild !== host && document.body.prepend(host);
  addEventListener('DOMContentLoaded', () => {
    keepOnTop();
    new MutationObserver(keepOnTop).observe(document.body, { childList: true });
  });

  return (member) => links.forEach((link, i) => (link.ariaCurrent = members[i] === member ? 'true' : null));
}
