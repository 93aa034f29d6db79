// On Linux Dawn needs a Vulkan loader and a driver. This points it at those in our cache, if there are any.

import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { cacheFolder } from './cache.js';
import { NoAdapterError } from './errors.js';

const LOADER = 'libvulkan.so.1';
/** Keeps a library loaded after it is closed. Node has no name for it. */
const RTLD_NODELETE = 0x1000;
export const PRELOAD_FLAGS = constants.dlopen.RTLD_LAZY | RTLD_NODELETE;

/** The faster comes first. */
export const SOFTWARE_DRIVERS = ['lavapipe', 'swiftshader'] as const;
export type SoftwareDriver = (typeof SOFTWARE_DRIVERS)[number];

/** The driver's Vulkan manifest. It is written last, so a broken-off install is never used. */
export function manifestOf(driver: SoftwareDriver): string {
  return join(cacheFolder(), driver, 'icd.json');
}

function cachedManifests(): string[] {
  return SOFTWARE_DRIVERS.map(manifestOf).filter((manifest) => existsSync(manifest));
}

/** The drivers that the user has chosen, if any. */
export function chosenDrivers(): string | undefined {
  return process.env.VK_DRIVER_FILES || process.env.VK_ICD_FILENAMES || undefined;
}

/**
 * Loads a shared library into the process, where Dawn's own search for it by name will find it. The other way
 * is LD_LIBRARY_PATH, which must be set before Node starts.
 */
function preload(library: string): boolean {
  try {
    process.dlopen({ exports: {} }, library, PRELOAD_FLAGS);
    return true;
  } catch (error) {
    // Node loads it, and then objects that it is no addon.
    return error instanceof Error && error.message.includes('did not self-register');
  }
}

/** Chromium and conda-forge both keep a loader beside the driver. */
function loaderBeside(manifest: string): string[] {
  try {
    const { ICD } = JSON.parse(readFileSync(manifest, 'utf8')) as { ICD: { library_path: string } };
    return [join(dirname(resolve(dirname(manifest), ICD.library_path)), LOADER)];
  } catch {
    return [];
  }
}

function hasWideVectors(): boolean {
  return existsSync('/proc/cpuinfo') && readFileSync('/proc/cpuinfo', 'utf8').includes(' avx512vl');
}

/** Must run before Dawn starts. Returns the Vulkan loader, or throws a NoAdapterError. */
export function prepareVulkan(dawnFolder: string): string {
  const { env } = process;
  // Lavapipe crashes if this names a folder that is not there.
  if (env.XDG_RUNTIME_DIR && !existsSync(env.XDG_RUNTIME_DIR)) delete env.XDG_RUNTIME_DIR;
  // Lavapipe stops at 256 bits unless it is told otherwise. With 512 the kernels run half again as fast.
  if (hasWideVectors()) env.LP_NATIVE_VECTOR_WIDTH ??= '512';
  const [chosen, cached] = [chosenDrivers(), cachedManifests().at(0)];
  if (chosen?.split(delimiter).every((path) => path.includes('/') && !existsSync(path)))
    throw new NoAdapterError(`no WebGPU adapter: VK_DRIVER_FILES names no file that exists (${chosen})`);
  // Added, not put in place of the system's, so that a real GPU still wins.
  if (!chosen && cached)
    env.VK_ADD_DRIVER_FILES = [cached, env.VK_ADD_DRIVER_FILES].filter(Boolean).join(delimiter);
  const manifests = [...(chosen?.split(delimiter) ?? []), ...(cached ? [cached] : [])];
  const loaders = [join(dawnFolder, LOADER), ...manifests.flatMap(loaderBeside)];
  const loader = (chosen ? [LOADER, ...loaders] : [...loaders, LOADER]).find(preload);
  if (!loader) throw new NoAdapterError('no WebGPU adapter: this machine has no Vulkan loader');
  return loader;
}

/** Dawn would take the slower software driver, so `prepareVulkan` shows it only the faster. This shows it both. */
export function everyDriver(): { VK_ADD_DRIVER_FILES?: string } {
  const cached = cachedManifests();
  if (chosenDrivers() || cached.length < 2) return {};
  const added = process.env.VK_ADD_DRIVER_FILES?.split(delimiter) ?? [];
  return { VK_ADD_DRIVER_FILES: [...new Set([...cached, ...added])].join(delimiter) };
}
