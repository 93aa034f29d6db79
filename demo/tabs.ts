import { find } from './dom.js';

/** Makes a tablist work. It gives the function that shows a panel by its id. */
export function tabs(selector: string, onShow: (id: string) => void): (id: string) => void {
  const all = [...find(selector, HTMLElement).querySelectorAll('button')];
  const idOf = (tab: HTMLButtonElement): string => tab.getAttribute('aria-controls') ?? '';
  const mark = (id: string): void => {
    for (const tab of all) {
      const isShown = idOf(tab) === id;
      Object.assign(tab, { ariaSelected: String(isShown), tabIndex: isShown ? 0 : -1 });
      find(`#${idOf(tab)}`, HTMLElement).hidden = !isShown;
    }
  };
  const show = (id: string): void => {
    mark(id);
    onShow(id);
  };
  for (const [k, tab] of all.entries()) {
    tab.onclick = () => {
      show(idOf(tab));
    };
    tab.onkeydown = ({ key }) => {
      const next =
        key === 'ArrowLeft' || key === 'ArrowRight'
          ? all.at((k + (key === 'ArrowLeft' ? -1 : 1)) % all.length)
          : undefined;
      next?.focus();
      next?.click();
    };
  }
  mark(idOf(all[0]));
  return show;
}
