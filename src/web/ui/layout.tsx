/** The pieces that every screen is made of. A string only ever becomes a text node, and so never markup. */
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { explorerUrl } from './explorers.js';

export interface Parent {
  readonly children?: ComponentChildren;
}

export type Tone = 'good' | 'bad' | 'caution' | 'plain';

/** Brings a keyboard or a screen reader, and the eye, to an element when it appears. */
function useFocus<E extends HTMLElement>(takesFocus: boolean | undefined) {
  const element = useRef<E>(null);
  useLayoutEffect(() => {
    if (takesFocus) element.current?.focus();
  }, [takesFocus]);
  return element;
}

export function Notice({ tone, takesFocus, children }: Parent & { tone: Tone; takesFocus?: boolean }) {
  const element = useFocus<HTMLDivElement>(takesFocus);
  return (
    <div
      ref={element}
      tabIndex={takesFocus ? -1 : undefined}
      class={`notice ${tone}`}
      role={tone === 'bad' ? 'alert' : undefined}
    >
      <div>{children}</div>
    </div>
  );
}

/** Sets a sentence's addresses and ids back, so that its words stand out. */
const withHex = (line: string) =>
  line.split(/(0x[\da-f]{40,})/i).map((part, i) => (i % 2 ? <span class="hex">{part}</span> : part));

export const Cautions = ({ lines }: { lines: readonly string[] }) => (
  <>
    {lines.map((line) => (
      <Notice tone="caution">{withHex(line)}</Notice>
    ))}
  </>
);

/** A screen's heading, which is also the tab's title. */
export function Title({ children: title, isQuiet }: { children: string; isQuiet?: boolean }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    if (heading.current?.offsetParent) document.title = `${title} · Ordered approvals`;
  });
  useLayoutEffect(() => {
    if (!isQuiet) heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {title.split(/(0x[\da-f]{40,})/i).map((part, i) => (i % 2 ? <code>{part}</code> : part))}
    </h1>
  );
}

export function Card({
  title,
  takesFocus,
  aside,
  children,
}: Parent & { title: string; takesFocus?: boolean; aside?: ComponentChildren }) {
  const heading = useFocus<HTMLHeadingElement>(takesFocus);
  return (
    <section class="card" aria-label={title}>
      <div class="spread">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** What most people need not see is one tap away. */
export function More({
  title,
  isOpen,
  isLarge,
  children,
}: Parent & { title: string; isOpen?: boolean; isLarge?: boolean }) {
  // What may be hundreds of rows is not drawn until it is first opened.
  const [wasOpened, setOpened] = useState(false);
  return (
    <details open={isOpen}>
      <summary onClick={() => setOpened(true)}>{title}</summary>
      <div class="stack">{(!isLarge || wasOpened) && children}</div>
    </details>
  );
}

/** A row's leading spaces become padding, so that it keeps its level where it wraps. */
const indentOf = (line: string) =>
  line.startsWith(' ') ? { paddingLeft: `${line.search(/\S/)}ch` } : undefined;

export function Lines({
  kind = 'lines',
  label,
  lines,
}: {
  kind?: string;
  label: string;
  lines: readonly string[];
}) {
  const List = kind === 'items' ? 'ol' : 'ul';
  return lines.length > 0 ? (
    <List class={kind} aria-label={label}>
      {lines.map((line) => (
        <li style={indentOf(line)}>{withHex(line)}</li>
      ))}
    </List>
  ) : null;
}

/** A link to a transaction or an address, where the chain has an explorer. */
export function Explorer({ chainId, hex, children }: Parent & { chainId: string | undefined; hex: string }) {
  const url = explorerUrl(chainId, hex);
  return url ? (
    <a href={url} target="_blank" rel="noreferrer">
      {children} ↗
    </a>
  ) : null;
}

export const Back = ({ href, children }: Parent & { href: string }) => (
  <a class="back" href={href}>
    {children}
  </a>
);
export const Hint = ({ children }: Parent) => <p class="hint">{children}</p>;
export const Actions = ({ children }: Parent) => <div class="actions">{children}</div>;
