// Decides what `covolume devices --install` fetches: only what is lacking, and only what can help.

import { spawnSync } from 'node:child_process';
import { messageOf } from '../../format.js';
import { ALLOCATION_VARIABLES } from './allocation.js';
import { cacheFolder } from './cache.js';
import { loadFailure } from './dawn.js';
import { discard, install, wasDiscarded, type Installable } from './install.js';
import { cachedLibstdcxx, LIBSTDCXX, relaunchIfNeeded } from './libstdcxx.js';
import { chosenDrivers, manifestOf, SOFTWARE_DRIVERS, type SoftwareDriver } from './vulkan.js';

type Notify = (notice: string) => void;

/** A process can load drivers only once, so each try takes a new one. Any adapter will do, whichever a run would want. */
function adapterWorks(driver?: SoftwareDriver): boolean {
  const wishes = new Set<string>([...ALLOCATION_VARIABLES, 'COVOLUME_ADAPTER']);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !wishes.has(name)));
  if (driver) env.VK_DRIVER_FILES = manifestOf(driver);
  const { stdout } = spawnSync(process.execPath, [process.argv[1], 'devices'], { env, encoding: 'utf8' });
  return stdout.includes('Chosen:');
}

function fetchPart(part: Installable, notice: string, notify: Notify): boolean {
  notify(`${notice} into ${cacheFolder()} ...`);
  try {
    install(part);
    return true;
  } catch (error) {
    notify(`Could not get ${part}: ${messageOf(error)}.`);
    return false;
  }
}

function provideDriver(wanted: SoftwareDriver | true, notify: Notify): boolean {
  if (adapterWorks(wanted === true ? undefined : wanted)) return true;
  if (process.platform !== 'linux' || (wanted === true && chosenDrivers())) return false;
  for (const driver of wanted === true ? SOFTWARE_DRIVERS : [wanted]) {
    if (wanted === true && wasDiscarded(driver)) {
      notify(`${driver} did not run here before. "covolume devices --install ${driver}" tries it again.`);
      continue;
    }
    const reason = wanted === true ? 'No WebGPU adapter works here. ' : '';
    if (!fetchPart(driver, `${reason}Getting the software Vulkan adapter ${driver}`, notify)) continue;
    if (adapterWorks(driver)) return true;
    discard(driver);
    notify(`${driver} does not run on this machine.`);
  }
  return false;
}

/** Installs the named driver; or, if no adapter works, whatever makes one work. Returns whether that is so now. */
export async function provide(wanted: SoftwareDriver | true, notify: Notify): Promise<boolean> {
  const failure = await loadFailure();
  if (failure?.lacking === LIBSTDCXX && !cachedLibstdcxx()) {
    if (!fetchPart(LIBSTDCXX, 'Getting a libstdc++ that is new enough for Dawn', notify)) return false;
    await relaunchIfNeeded();
  }
  // No driver helps while Dawn itself does not load.
  return !failure && provideDriver(wanted, notify);
}
