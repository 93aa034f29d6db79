const KEY = 'covolume.theme';

/** It follows the system until the user chooses. `onChange` is for what is drawn on canvases. */
export function watchTheme(toggle: HTMLButtonElement, onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  let chosen: string | null = null;
  const apply = (): void => {
    dataset.theme = chosen ?? (system.matches ? 'dark' : 'light');
    onChange();
  };
  const remember = (use: (storage: Storage) => void): void => {
    try {
      use(localStorage);
    } catch {
      // Without storage, the choice lasts as long as the page.
    }
  };
  remember((storage) => (chosen = storage.getItem(KEY)));
  system.onchange = apply;
  toggle.onclick = () => {
    const next = (chosen = dataset.theme === 'dark' ? 'light' : 'dark');
    remember((storage) => {
      storage.setItem(KEY, next);
    });
    apply();
  };
  apply();
}
