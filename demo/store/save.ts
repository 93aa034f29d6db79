import { download } from '../dom.js';
import { portable } from './named-files.js';
import { nameOf, type Source } from './source.js';

/** A case's name as any file system takes it. */
export function fileStem(name: string): string {
  return (
    name
      .replace(/[^\p{L}\d-]+/gu, '-')
      .replace(/^-+|-+$/g, '')
      .slice(0, 60) || 'case'
  );
}

/** Downloads the text, or an archive if the case has files that it names. */
export async function saveCase(source: Source): Promise<void> {
  const [stem, whole] = [fileStem(nameOf(source)), portable(source)];
  if (whole.files.size === 0) {
    download(`${stem}.yaml`, new Blob([whole.text], { type: 'application/yaml' }));
    return;
  }
  const { pack } = await import('./archive.js');
  download(`${stem}.zip`, new Blob([pack(whole, stem)], { type: 'application/zip' }));
}
