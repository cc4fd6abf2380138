/** Forms. Inputs keep their own values, so that a password is never part of a component's state. */
import type { ComponentProps, RefObject } from 'preact';
import { useId } from 'preact/hooks';
import type { Parent } from './layout.js';

export function Form({
  onSubmit,
  onInput,
  children,
}: Parent & { onSubmit: () => void; onInput?: () => void }) {
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return (
    <form onSubmit={submit} onInput={onInput}>
      {children}
    </form>
  );
}

type Input = RefObject<HTMLInputElement | null>;
type FieldProps = Pick<ComponentProps<'input'>, 'placeholder' | 'required' | 'maxLength' | 'autocomplete'> & {
  label: string;
  help?: string;
  type?: 'text' | 'url' | 'password';
  input: Input;
};

/** An input with its label, and a line of help that a screen reader reads after it. */
export function TextField({ label, help, input, type = 'text', ...rest }: FieldProps) {
  const id = useId();
  // Preact's types tie each kind of input to its roles, and so take no union of kinds.
  const kind = type as 'text';
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        ref={input}
        type={kind}
        aria-describedby={help && `${id}-help`}
        required
        // Spell checkers may send text to a server.
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        {...rest}
      />
      {help && (
        <p class="hint" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

export function SelectField({
  label,
  value,
  onChange,
  children,
}: Parent & { label: string; value: string; onChange: (value: string) => void }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {children}
      </select>
    </div>
  );
}

export function Check({
  checked,
  onChange,
  children,
}: Parent & { checked: boolean; onChange: (checked: boolean) => void }) {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

export const textOf = (input: Input) => input.current?.value.trim() ?? '';

/** Reads a password, and leaves none on the page. */
export function takeValue({ current }: Input): string {
  if (!current) return '';
  const { value } = current;
  current.value = '';
  return value;
}
