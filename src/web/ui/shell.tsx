/** The frame of every screen. On a phone its tabs are at the bottom. */
import { useLayoutEffect } from 'preact/hooks';
import icon from '../icon.svg';
import type { Parent } from './layout.js';
import { hrefOf } from './router.js';

export interface Tab {
  readonly path: string;
  readonly label: string;
  /** An SVG path, on a grid of 24. */
  readonly icon: string;
}

interface ShellProps extends Parent {
  readonly name: string;
  readonly tabs: readonly Tab[];
  readonly path: readonly string[];
}

export function Shell({ name, tabs, path, children }: ShellProps) {
  useLayoutEffect(() => scrollTo(0, 0), [path.join()]);
  return (
    <>
      <header>
        <a class="brand" href={hrefOf()}>
          <img src={icon} alt="" width="26" height="26" />
          <bdi>{name}</bdi>
        </a>
        {tabs.length > 0 && (
          <nav aria-label="Screens">
            {tabs.map((tab) => (
              <a href={hrefOf(tab.path)} aria-current={tab.path === (path[0] ?? '') ? 'page' : undefined}>
                <svg viewBox="0 0 24 24" aria-hidden="true">
                  <path d={tab.icon} />
                </svg>
                {tab.label}
              </a>
            ))}
          </nav>
        )}
      </header>
      <main class="stack">{children}</main>
      <footer>
        Your key and password stay in this browser. ordered-multisig has not been audited.{' '}
        <a href="./licences.txt" target="_blank">
          Licences
        </a>
      </footer>
    </>
  );
}
