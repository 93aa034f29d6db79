import { bytes } from '../../format.js';
import { describeAdapter } from '../../gpu/context.js';
import { labelOf, LAYER_ADVICE, listAdapters, type Adapter } from '../adapter/adapters.js';
import { allocatedGpus } from '../adapter/allocation.js';
import { choiceOf } from '../adapter/choice.js';
import { openDevice, requestDevice } from '../adapter/device.js';
import { LoadError, NoAdapterError } from '../adapter/errors.js';
import { provide } from '../adapter/provide.js';
import { chosenDrivers, type SoftwareDriver } from '../adapter/vulkan.js';
import { notify, say } from './terminal.js';

const DRIVER_ADVICE = 'install its Vulkan driver and the Vulkan loader (libvulkan1 on Debian and Ubuntu).';
const LINUX_ADVICE = `With a GPU, ${DRIVER_ADVICE}
Without one, "covolume devices --install" puts a software adapter into a cache folder, with no need of root.
It uses micromamba, mamba or conda if there is one, and otherwise an installed Chrome or Debian's packages.`;

function advice(error: NoAdapterError, found: readonly Adapter[]): string[] {
  if (error instanceof LoadError) return [error.cure];
  // The message has the cure for a GPU that is there and cannot be chosen.
  if (found.some(({ isSoftware }) => !isSoftware)) return [];
  if (process.platform !== 'linux')
    return ['Update the graphics driver: WebGPU needs Direct3D 12 on Windows, and Metal on macOS.'];
  const chosen = chosenDrivers();
  return [
    ...(chosen ? [`Only the drivers in VK_DRIVER_FILES were tried (${chosen}). Mend it, or unset it.`] : []),
    allocatedGpus() > 0 ? `For the job's GPU, have the cluster ${DRIVER_ADVICE}` : LINUX_ADVICE,
  ];
}

function list(found: readonly Adapter[]): void {
  const lines = found.map(
    (adapter) => `${labelOf(adapter)}: ${adapter.isSoftware ? 'software' : 'hardware'}`,
  );
  say(['Adapters found:', ...lines].join('\n  '));
  if (found.length < 2) return;
  const byAddress = found.some(({ address }) => address) ? ' or its PCI address' : '';
  say(`To choose one, give part of its name${byAddress} to --adapter, or in COVOLUME_ADAPTER.`);
  if (new Set(found.map(labelOf)).size < found.length)
    say(`Of cards with the same name, only the first can be chosen here. ${LAYER_ADVICE}`);
}

async function show(adapter: string | undefined): Promise<void> {
  let found: Adapter[] = [];
  try {
    found = await listAdapters();
    list(found);
    const { device, address } = await openDevice(adapter);
    const { adapterInfo, limits } = device;
    say(`Chosen: ${describeAdapter(adapterInfo)}${address ? ` at ${address}` : ''}`);
    say(
      `  ${adapterInfo.isFallbackAdapter ? 'software, running on the CPU' : 'hardware'}; buffers of up to ${bytes(limits.maxStorageBufferBindingSize)}`,
    );
    device.destroy();
  } catch (error) {
    if (!(error instanceof NoAdapterError)) throw error;
    const outcome =
      allocatedGpus() > 0 || choiceOf(adapter)
        ? 'Runs will fail, unless they are given --engine cpu.'
        : 'Runs will use the CPU engine.';
    say([`There is ${error.message}. ${outcome}`, ...advice(error, found)].join('\n'));
  }
}

export async function devices(flags: {
  install?: SoftwareDriver | true;
  adapter?: string;
  quiet?: boolean;
}): Promise<void> {
  if (flags.install && !(await provide(flags.install, notify))) process.exitCode = 1;
  if (!flags.quiet) await show(flags.adapter);
  // With nothing to print, the status says whether the choice can be met.
  else if (flags.adapter !== undefined) (await requestDevice(flags)).destroy();
}
