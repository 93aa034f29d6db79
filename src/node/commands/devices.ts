import { spawnSync } from 'node:child_process';
import { bytes, messageOf } from '../../format.js';
import { describeAdapter } from '../../gpu/context.js';
import { listAdapters, NoAdapterError, requestDevice } from '../adapter/dawn.js';
import { installDriver, removeDriver } from '../adapter/install.js';
import {
  cacheFolder,
  chosenDrivers,
  manifestOf,
  SOFTWARE_DRIVERS,
  type SoftwareDriver,
} from '../adapter/vulkan.js';
import { notify, say } from './terminal.js';

const LINUX_ADVICE = `With a GPU, install its Vulkan driver and the Vulkan loader (libvulkan1 on Debian and Ubuntu).
Without one, "covolume devices --install" puts a software adapter into a cache folder, with no need of root.
It uses micromamba, mamba or conda if there is one, and otherwise an installed Chrome or Debian's packages.`;

function advice(): string {
  if (process.platform !== 'linux')
    return 'Update the graphics driver: WebGPU needs Direct3D 12 on Windows, and Metal on macOS.';
  const chosen = chosenDrivers();
  return chosen
    ? `Only the drivers in VK_DRIVER_FILES were tried (${chosen}). Mend it, or unset it.\n${LINUX_ADVICE}`
    : LINUX_ADVICE;
}

async function show(): Promise<void> {
  try {
    const device = await requestDevice();
    const { adapterInfo, limits } = device;
    const found = await listAdapters();
    say(['Adapters found:', ...(found.length > 0 ? found : [describeAdapter(adapterInfo)])].join('\n  '));
    say(`Chosen: ${describeAdapter(adapterInfo)}`);
    say(
      `  ${adapterInfo.isFallbackAdapter ? 'software, running on the CPU' : 'hardware'}; buffers of up to ${bytes(limits.maxStorageBufferBindingSize)}`,
    );
    device.destroy();
  } catch (error) {
    if (!(error instanceof NoAdapterError)) throw error;
    say(`There is ${error.message}. Runs will use the CPU engine.\n${advice()}`);
  }
}

/** A process can look for adapters only once, so each try takes a new one. */
function adapterWorks(driver?: SoftwareDriver): boolean {
  const env = driver ? { ...process.env, VK_DRIVER_FILES: manifestOf(driver) } : process.env;
  return spawnSync(process.execPath, [process.argv[1], 'devices'], { env, encoding: 'utf8' }).stdout.includes(
    'Chosen:',
  );
}

/** Installs the named driver; or, if no adapter works, the best one that can be had. */
function install(wanted: SoftwareDriver | true): boolean {
  if (wanted === true ? adapterWorks() : adapterWorks(wanted)) return true;
  if (process.platform !== 'linux' || (wanted === true && chosenDrivers())) return false;
  for (const driver of wanted === true ? SOFTWARE_DRIVERS : [wanted]) {
    notify(
      `${wanted === true ? 'No WebGPU adapter works here. ' : ''}Getting the software Vulkan adapter ${driver} into ${cacheFolder()} ...`,
    );
    try {
      installDriver(driver);
      if (adapterWorks(driver)) return true;
      removeDriver(driver);
      notify(`${driver} does not run on this machine.`);
    } catch (error) {
      notify(`Could not get ${driver}: ${messageOf(error)}.`);
    }
  }
  return false;
}

export async function devices(flags: { install?: SoftwareDriver | true; quiet?: boolean }): Promise<void> {
  if (flags.install && !install(flags.install)) process.exitCode = 1;
  if (!flags.quiet) await show();
}
