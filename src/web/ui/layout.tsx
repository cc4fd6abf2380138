/** The pieces that every view is made of. A string only ever becomes a text node, and so never markup. */
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export interface Parent {
  readonly children?: ComponentChildren;
}

export type Tone = 'good' | 'bad' | 'caution' | 'plain';

export function Notice({ tone, children }: Parent & { tone: Tone }) {
  return (
    <p class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
      <span>{children}</span>
    </p>
  );
}

/** `takesFocus` brings a keyboard or a screen reader to the card when it appears. */
export function Card({ title, takesFocus, children }: Parent & { title: string; takesFocus?: boolean }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    if (takesFocus) heading.current?.focus();
  }, [takesFocus]);
  return (
    <section class="card" aria-label={title}>
      <h2 ref={heading} tabIndex={-1}>
        {title}
      </h2>
      {children}
    </section>
  );
}

export const Hint = ({ children }: Parent) => <p class="hint">{children}</p>;
export const Actions = ({ children }: Parent) => <div class="actions">{children}</div>;
