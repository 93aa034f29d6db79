import { builtInCases } from 'covolume';
import { button, find, h } from '../dom.js';
import { listDrafts, removeDraft, type Draft } from '../store/drafts.js';
import { written } from '../store/edits.js';

const pictures = import.meta.glob<string>('../pictures/*.png', {
  query: '?url',
  import: 'default',
  eager: true,
});

function draftRow({ id, saved, source }: Draft, open: (hash: string) => void): HTMLElement {
  const name = /^name:\s*(.{1,60})/m.exec(source.text)?.[1] ?? 'A case';
  const when = new Date(saved).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  const remove = (): void => {
    if (!confirm(`Remove your edit of ${name}?`)) return;
    removeDraft(id);
    showGallery(open);
  };
  return h(
    'div',
    { className: 'card draft' },
    link(`#draft=${id}`, open, `${name}, ${when}`),
    button('Remove', remove, { className: 'quiet' }),
  );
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
    const isExplicit = !/^piston:/m.test(text) && value(['solver', 'scheme']) !== 'implicit';
    (isExplicit ? (value(['mesh', 'cells', 1]) === '1' ? tubes : waves) : slow).push(tile);
  }
  const drafts = listDrafts().map((draft) => draftRow(draft, open));
  if (drafts.length > 0) groups.set('Your edits, kept in this browser', drafts);
  find('#gallery', HTMLElement).replaceChildren(
    ...[...groups].flatMap(([title, tiles]) => [
      h('h1', {}, title),
      h('div', { className: 'tiles' }, ...tiles),
    ]),
  );
}
