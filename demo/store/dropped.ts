// Files from the user: dropped on the page, or chosen.

import { decodeText } from 'covolume';
import { h, messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import type { CaseFiles } from './case-files.js';
import { baseName, folderOf } from './paths.js';
import { MOST_BYTES, TOO_LARGE, type Files, type Source } from './source.js';

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} ${TOO_LARGE}`);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`, {
      cause: error,
    });
  }
}

/** A file of species is YAML too, but has none of these keys. A table's header might have one by chance. */
function isCase([name, bytes]: [string, Uint8Array]): boolean {
  const found = decodeText(bytes).matchAll(/(?:^|[{,])[^\S\r\n]*["']?(mesh|states|initial)["']?\s*:/gm);
  const keys = new Set([...found].map(([, key]) => key));
  return baseName(name) !== 'summary.json' && keys.size >= (/\.(ya?ml|json)$/i.test(name) ? 1 : 2);
}

function sourceOf([name, bytes]: [string, Uint8Array]): Source {
  return { text: decodeText(bytes).replace(/\r\n?/g, '\n'), files: new Map(), fileName: baseName(name) };
}

async function takeArchive(caseFiles: CaseFiles, name: string, bytes: Uint8Array): Promise<void> {
  const { namedEntries, unpack } = await import('./archive.js');
  const entries = unpack(name, bytes);
  const cases = [...entries].filter(isCase);
  if (cases.length !== 1)
    throw new Error(
      `${name} holds ${cases.length || 'no'} cases. Unpack it, and drop the files that you need.`,
    );
  const source = sourceOf(cases[0]);
  caseFiles.takeCase(
    { ...source, files: namedEntries(source.text, folderOf(cases[0][0]), entries) },
    new Map(),
  );
}

async function readAll(given: File[]): Promise<Files> {
  const files = new Map<string, Uint8Array>();
  for (const file of given) {
    if (files.has(file.name))
      throw new Error(
        `Two of these files are named ${file.name}. Drop the case, and choose each under Files.`,
      );
    files.set(file.name, await bytesOf(file));
  }
  return files;
}

/** It gives the function that opens the browser's dialogue. */
export function acceptFiles(caseFiles: CaseFiles, messages: Messages, onTaken: () => void): () => void {
  const take = async (given: File[]): Promise<void> => {
    const files = [...(await readAll(given))];
    if (files.length === 1 && /\.zip$/i.test(files[0][0])) return takeArchive(caseFiles, ...files[0]);
    const cases = files.filter(isCase);
    const rest = new Map(files.filter((file) => !cases.includes(file)));
    if (cases.length === 0) caseFiles.takeFiles(rest);
    else caseFiles.takeCase(sourceOf(cases[0]), rest);
    for (const [name] of cases.slice(1))
      messages.add('files', { kind: 'note', text: `${name} is a case too. Drop it alone to open it.` });
  };
  // A large file is slow to read, and must not land in a case that was dropped after it.
  let queue = Promise.resolve();
  const accept = (list: FileList | null | undefined): void => {
    if (!list?.length) return;
    const given = [...list];
    queue = queue
      .then(() => take(given))
      .catch((error: unknown) => {
        messages.set('files', { kind: 'error', text: messageOf(error) });
      })
      .then(onTaken);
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
    // The drop is caught before the editor sees it, since the editor would paste the file's text.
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
