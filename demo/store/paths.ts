// The paths by which a case names its files.

export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/s, '');
}

/** It ends in a slash, unless it is empty. */
export function folderOf(path: string): string {
  return path.slice(0, path.length - baseName(path).length);
}

/** One spelling for each file: with forward slashes, without `.`, and with `..` only at the start. */
export function normalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && (parts.at(-1) ?? '..') !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return (/^[\\/]/.test(path) ? '/' : '') + parts.join('/');
}
