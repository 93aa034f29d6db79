// What follows the # of the page's address: case=NAME, link=CODE or draft=ID.

import { builtInCases } from 'covolume';
import { messageOf } from '../dom.js';
import type { Messages } from '../messages.js';
import { readDraft } from './drafts.js';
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

/** An address that leads nowhere gets a message, and leaves what is running. */
export async function openAddress(openCase: OpenCase, messages: Messages): Promise<void> {
  const given = new URLSearchParams(location.hash.slice(1));
  const [code, id] = [given.get('link'), given.get('draft')];
  messages.set('address');
  try {
    const draft = id === null ? undefined : readDraft(id);
    if (id !== null && !draft)
      throw new Error(
        'That edit is kept only in the browser that made it. To share a case, use Export and copy a link.',
      );
    const source =
      draft?.source ?? (code === null ? builtIn(given.get('case') ?? FIRST_CASE) : await decodeLink(code));
    await openCase.open(
      source,
      draft?.id,
      draft?.good ?? (openCase.running ? undefined : builtIn(FIRST_CASE).text),
    );
  } catch (error) {
    messages.set('address', { kind: 'error', text: messageOf(error) });
    if (!openCase.running) await openCase.open(builtIn(FIRST_CASE), undefined, undefined);
  }
}
