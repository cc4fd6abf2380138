/** Files into the page and out of it. */
import { MAX_FILE_SIZE } from '../files/decode-text.js';
import { escapeText } from '../base/text.js';
import { button, el } from './dom.js';
import type { Picked } from './jobs.js';

/** A labelled file input that is also a drop target. `onChange` gets `undefined` when the file is removed. */
export function filePicker(
  label: string,
  help: string,
  onChange: (file: File | undefined) => void,
): HTMLElement {
  const caption = el('span', { className: 'hint' }, help);
  const input = el('input', { type: 'file', ariaLabel: label });
  const remove = button(
    'Remove',
    () => {
      choose(undefined);
      input.focus();
    },
    'quiet',
  );
  Object.assign(remove, { hidden: true, ariaLabel: `Remove ${label.toLowerCase()}` });
  const zone = el(
    'div',
    { className: 'picker' },
    el('label', {}, el('strong', {}, label), caption, input),
    remove,
  );

  function choose(file: File | undefined): void {
    caption.textContent = file ? escapeText(file.name) : help;
    zone.classList.toggle('filled', file !== undefined);
    remove.hidden = file === undefined;
    // Otherwise, picking a newer file of the same name would not count as a change.
    input.value = '';
    onChange(file);
  }

  input.onchange = () => input.files?.[0] && choose(input.files[0]);
  zone.ondragover = () => zone.classList.add('over');
  zone.ondragleave = () => zone.classList.remove('over');
  zone.ondrop = (event) => {
    zone.classList.remove('over');
    const file = event.dataTransfer?.files[0];
    if (file) choose(file);
  };
  return zone;
}

/** `filePicker` for our own files. It reports "no file" at once, and the bytes when they have been read. */
export function bytesPicker(
  label: string,
  help: string,
  onChange: (file: Picked | undefined) => void,
  onError: (message: string) => void,
): HTMLElement {
  let latest: File | undefined;
  return filePicker(label, help, (file) => {
    latest = file;
    onChange(undefined);
    // One byte past the limit is enough for the SDK to refuse a huge file.
    file
      ?.slice(0, MAX_FILE_SIZE + 1)
      .arrayBuffer()
      .then(
        (buffer) => latest === file && onChange({ name: file.name, bytes: new Uint8Array(buffer) }),
        () => latest === file && onError(`${escapeText(file.name)} could not be read.`),
      );
  });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  el('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
