import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export function cacheFolder(): string {
  const { COVOLUME_CACHE, XDG_CACHE_HOME } = process.env;
  return COVOLUME_CACHE
    ? resolve(COVOLUME_CACHE)
    : join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'covolume');
}
