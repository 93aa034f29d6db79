// A newer C++ library for a Linux whose own is too old for Dawn, such as RHEL 9.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { cacheFolder } from './cache.js';

export const LIBSTDCXX = 'libstdc++';

/** A link to the library. It is made last, so a broken-off install is never used. */
export function libstdcxxPath(): string {
  return join(cacheFolder(), LIBSTDCXX, 'libstdc++.so.6');
}

export function cachedLibstdcxx(): string | undefined {
  return existsSync(libstdcxxPath()) ? libstdcxxPath() : undefined;
}

/** The variable and the entry in it that load a library. LD_PRELOAD wins over a path built into Node, but splits at spaces. */
export function preloading(library: string): [name: string, entry: string] {
  return library.includes(' ') ? ['LD_LIBRARY_PATH', dirname(library)] : ['LD_PRELOAD', library];
}

/** Node's own libstdc++ is loaded before any script and cannot be replaced, so only a new process can have another. */
async function relaunch(env: NodeJS.ProcessEnv): Promise<never> {
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    env,
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  process.exit(status ?? 128 + constants.signals[signal]);
}

/** If Dawn loads only with the cache's libstdc++, this runs the command again with it, and ends as that does. */
export async function relaunchIfNeeded(): Promise<void> {
  const library = cachedLibstdcxx();
  if (!library) return;
  const [name, entry] = preloading(library);
  const before = process.env[name];
  if (before?.startsWith(entry)) {
    // A command that is killed outright cannot pass that on, and its run must not go on alone.
    process.once('disconnect', () => process.kill(process.pid, 'SIGTERM')).channel?.unref();
    return;
  }
  await import('webgpu').catch(() =>
    relaunch({ ...process.env, [name]: before ? `${entry}:${before}` : entry }),
  );
}
