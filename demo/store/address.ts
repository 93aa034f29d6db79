// What follows the # of the page's address: case=NAME, link=CODE or draft=ID.

import { builtInCases } from 'covolume';
import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { readDraft, type Draft } from './drafts.js';
import { decodeLink } from './link.js';
import type { OpenCase } from './open-case.js';
import type { Source } from './source.js';

const FIRST_CASE = 'real-gas-tunnel';

function builtIn(name: string): Source {
  const text = builtInCases.get(name);
  if (text === undefined)
    throw new Error(`There is no built-in case "${name.slice(0, 60)}". The gallery has them all.`);
  return { text, files: new Map() };
}

async function resolve(hash: string): Promise<{ source: Source; draft?: Draft }> {
  // Mail and chat programs may escape the equals sign.
  const given = new URLSearchParams(hash.replace(/%(25)*3D/i, '='));
  const [name, code, id] = ['case', 'link', 'draft'].map((key) => given.get(key));
  if (id !== null) {
    const draft = readDraft(id);
    if (draft) return { source: draft.source, draft };
    throw new Error(
      'That edit was removed, or is kept in another browser. To share a case, use Export and copy a link.',
    );
  }
  if (code !== null) return { source: await decodeLink(code) };
  if (name !== null || hash === '') return { source: builtIn(name ?? FIRST_CASE) };
  throw new Error('This address names no case. After its # there should be case=, link= or draft=.');
}

/** An address that leads nowhere gets a message, and leaves what is running. */
export async function openAddress(openCase: OpenCase, messages: Messages): Promise<void> {
  messages.set('address');
  try {
    const { source, draft } = await resolve(location.hash.slice(1));
    await openCase.open(source, draft, builtIn(FIRST_CASE));
  } catch (error) {
    messages.set('address', { kind: 'error', text: messageOf(error) });
    if (!openCase.running) await openCase.open(builtIn(FIRST_CASE));
  }
}
