/** Files into the page and out of it. */
import { useRef, useState } from 'preact/hooks';
import { escapeText } from '../../base/text.js';
import { MAX_FILE_SIZE } from '../../files/decode-text.js';
import type { Picked } from '../jobs/inputs.js';

interface PickerProps<T> {
  readonly label: string;
  readonly help: string;
  /** It gets `undefined` when the file is removed. */
  readonly onChange: (file: T | undefined) => void;
}

/** A labelled file input that is also a drop target. */
export function FilePicker({ label, help, onChange }: PickerProps<File>) {
  const input = useRef<HTMLInputElement>(null);
  const [name, setName] = useState<string>();
  const [isOver, setOver] = useState(false);

  function choose(file: File | undefined): void {
    setName(file?.name);
    // Otherwise, picking a newer file of the same name would not count as a change.
    if (input.current) input.current.value = '';
    onChange(file);
  }
  function take(files: FileList | null | undefined): void {
    setOver(false);
    if (files?.[0]) choose(files[0]);
  }
  function remove(): void {
    choose(undefined);
    input.current?.focus();
  }

  return (
    <div
      class={`picker${name === undefined ? '' : ' filled'}${isOver ? ' over' : ''}`}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => take(event.dataTransfer?.files)}
    >
      <label>
        <strong>{label}</strong>
        <span class="hint">{name === undefined ? help : escapeText(name)}</span>
        <input
          ref={input}
          type="file"
          aria-label={label}
          onChange={(event) => take(event.currentTarget.files)}
        />
      </label>
      {name !== undefined && (
        <button type="button" class="quiet" aria-label={`Remove ${label.toLowerCase()}`} onClick={remove}>
          Remove
        </button>
      )}
    </div>
  );
}

/** `FilePicker` for small files. It reports "no file" at once, and the bytes when they have been read. */
export function BytesPicker({
  onChange,
  onError,
  ...labels
}: PickerProps<Picked> & { onError: (message: string) => void }) {
  const latest = useRef<File | undefined>(undefined);
  function read(file: File | undefined): void {
    latest.current = file;
    onChange(undefined);
    // One byte past the limit is enough for the SDK to refuse a huge file.
    file
      ?.slice(0, MAX_FILE_SIZE + 1)
      .arrayBuffer()
      .then(
        (buffer) => latest.current === file && onChange({ name: file.name, bytes: new Uint8Array(buffer) }),
        () => latest.current === file && onError(`${escapeText(file.name)} could not be read.`),
      );
  }
  return <FilePicker {...labels} onChange={read} />;
}

export function download(name: string, content: string | Uint8Array, type = 'application/json'): void {
  const href = URL.createObjectURL(new Blob([content.slice()], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A name that any file system takes. */
export const stemOf = (name: string) =>
  name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '') || 'key';
