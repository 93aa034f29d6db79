import { builtInCases, schemeTraits } from 'covolume';
import { button, find, h, messageOf } from '../dom.js';
import { draftIds, NO_STORAGE, readDraft, removeDraft } from '../store/drafts.js';
import { written } from '../store/edits.js';
import { nameOf } from '../store/source.js';

const pictures = import.meta.glob<string>('../pictures/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
});

/** A draft that cannot be read is listed too, since it takes room until it is removed. */
function describeDraft(id: string): { id: string; saved: number; label: string } {
  try {
    const draft = readDraft(id);
    if (!draft) throw new Error('This edit was removed.');
    const { saved, source } = draft;
    const when = new Date(saved).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    const { size } = source.files;
    const files = size === 0 ? '' : `, with ${size} ${size === 1 ? 'file' : 'files'}`;
    return { id, saved, label: `${nameOf(source)}, ${when}${files}` };
  } catch (error) {
    return { id, saved: 0, label: messageOf(error) };
  }
}

/** Lists the stored edits, with the latest first. */
function draftRows(open: (hash: string) => void): HTMLElement[] {
  let ids: string[];
  try {
    ids = draftIds();
  } catch {
    return [h('p', { className: 'fault' }, NO_STORAGE)];
  }
  const drafts = ids.map(describeDraft).sort((a, b) => b.saved - a.saved);
  return drafts.map(({ id, label }) => {
    const remove = (): void => {
      if (!confirm(`Remove this edit?\n${label}`)) return;
      removeDraft(id);
      showGallery(open);
    };
    return h(
      'div',
      { className: 'card draft' },
      link(`#draft=${id}`, open, label),
      button('Remove', remove, { className: 'quiet' }),
    );
  });
}

/** It opens its case even if the address already names that one. */
function link(href: string, open: (hash: string) => void, ...children: (Node | string)[]): HTMLAnchorElement {
  const onclick = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open(href);
  };
  return h('a', { href, onclick }, ...children);
}

export function showGallery(open: (hash: string) => void): void {
  const groups = new Map<string, HTMLElement[]>([
    ['Shocks and bodies', []],
    ['Shock tubes', []],
    ['Pistons and slow flows', []],
  ]);
  const [waves, tubes, slow] = groups.values();
  for (const [name, text] of builtInCases) {
    const value = written(text);
    const picture = h('img', {
      src: pictures[`../pictures/${name}.png`],
      alt: '',
      width: 480,
      height: 270,
      loading: 'lazy',
    });
    const tile = link(
      `#case=${name}`,
      open,
      picture,
      h('strong', {}, name),
      h('span', {}, value(['description']) ?? ''),
    );
    tile.className = 'card tile';
    // Loading every case would hold the page up, so this goes by the text. A piston needs a low-speed scheme.
    const scheme = value(['solver', 'scheme']);
    const isSlow = scheme === undefined ? /^piston:/m.test(text) : schemeTraits(scheme).isLowSpeed;
    (isSlow ? slow : value(['mesh', 'cells', 1]) === '1' ? tubes : waves).push(tile);
  }
  const drafts = draftRows(open);
  if (drafts.length > 0) groups.set('Your edits, kept in this browser', drafts);
  find('#gallery', HTMLElement).replaceChildren(
    ...[...groups].flatMap(([title, tiles]) => [
      h('h1', {}, title),
      h('div', { className: 'tiles' }, ...tiles),
    ]),
  );
}
