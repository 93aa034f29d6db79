// Files from the user: dropped on the page, or chosen.

import { h, messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import type { OpenCase } from './open-case.js';
import { MOST_BYTES, TOO_LARGE } from './source.js';

function textOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    (first === 0xff && second === 0xfe) || second === 0
      ? 'utf-16le'
      : first === 0xfe && second === 0xff
        ? 'utf-16be'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** It gives the function that opens the browser's dialogue. */
export function acceptFiles(openCase: OpenCase, messages: Messages, onTaken: () => void): () => void {
  const take = async (given: File[]): Promise<void> => {
    const huge = given.find(({ size }) => size > MOST_BYTES);
    if (huge) throw new Error(`${huge.name} ${TOO_LARGE}`);
    const files = new Map(
      await Promise.all(
        given.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const),
      ),
    );
    // A file of species is YAML too, but has no mesh.
    const own = [...files].find(
      ([name, bytes]) =>
        name !== 'summary.json' &&
        /\.(ya?ml|json)$/i.test(name) &&
        /(^|[{,])\s*["']?(mesh|states|initial)["']?\s*:/m.test(textOf(bytes)),
    );
    if (own) files.delete(own[0]);
    const text = own && textOf(own[1]).replace(/\r\n?/g, '\n');
    const unnamed = [...files.keys()].filter((name) => !(text ?? openCase.source.text).includes(name));
    messages.set(
      'files',
      ...unnamed.map((name) => ({
        kind: 'note' as const,
        text: `${name} is no case, and this case does not name it. It is kept at hand, should you do so.`,
      })),
    );
    openCase.take(text, files);
    onTaken();
  };
  const accept = (list: FileList | null | undefined): void => {
    if (!list?.length) return;
    take([...list]).catch((error: unknown) => {
      messages.set('files', { kind: 'error', text: messageOf(error) });
    });
  };
  const { body } = document;
  const watch = (type: 'dragover' | 'dragleave' | 'drop'): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') accept(event.dataTransfer.files);
    };
    // Before the editor sees it, which would paste the file's text.
    addEventListener(type, listener, { capture: true });
  };
  (['dragover', 'dragleave', 'drop'] as const).forEach(watch);
  const chooser = h('input', { type: 'file', id: 'files', multiple: true, hidden: true });
  chooser.onchange = () => {
    accept(chooser.files);
    chooser.value = '';
  };
  body.append(chooser);
  return chooser.click.bind(chooser);
}
