/** The frame of the page, with a tab for each view. */
import type { ComponentChildren } from 'preact';
import icon from '../icon.svg';
import type { Parent } from './layout.js';

interface ShellProps extends Parent {
  readonly tabs: Record<string, ComponentChildren>;
  readonly chosen: string;
  readonly onChoose: (label: string) => void;
  readonly footer: string;
  readonly banner?: ComponentChildren;
}

/** The banner stands above every view, and children below. */
export function Shell({ tabs, chosen, onChoose, footer, banner, children }: ShellProps) {
  return (
    <>
      <header>
        <h1>
          <img src={icon} alt="" width="28" height="28" /> Ordered approvals
        </h1>
        <nav aria-label="Tasks">
          {Object.keys(tabs).map((label) => (
            <button aria-current={label === chosen ? 'page' : undefined} onClick={() => onChoose(label)}>
              {label}
            </button>
          ))}
        </nav>
      </header>
      <main class="stack">
        {banner}
        {/* A view that is out of sight stays alive, with its unsaved key or its work. */}
        {Object.entries(tabs).map(([label, view]) => (
          <div key={label} class="stack" hidden={label !== chosen}>
            {view}
          </div>
        ))}
        {children}
      </main>
      <footer>
        {footer} ordered-multisig has not been audited.{' '}
        <a href="./licences.txt" target="_blank">
          Licences
        </a>
      </footer>
    </>
  );
}
