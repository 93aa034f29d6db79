// Every adapter of this machine, and the way to each.

import { adapterNames, firstAdapter, loadDawn, type Variables } from './dawn.js';
import { askLayer, EVERY_CARD, onlyCard } from './device-select.js';
import { NoAdapterError } from './errors.js';
import { everyDriver } from './vulkan.js';

export interface Adapter {
  name: string;
  vendor: string;
  isSoftware: boolean;
  /** The PCI address. It is sought only where there are several GPUs, and only Linux can give it. */
  address?: string;
}

export const LAYER_ADVICE =
  "On Linux, Mesa's device-select layer tells cards apart, with any vendor's driver: install a recent mesa-vulkan-drivers (version 25 will do, and 22 will not).";

export function labelOf({ name, address }: Adapter): string {
  return address ? `${name} at ${address}` : name;
}

function everything(): Variables {
  return { ...everyDriver(), ...EVERY_CARD };
}

/** In Dawn's order, which puts discrete GPUs first. Throws a NoAdapterError if there is none. */
export async function listAdapters(withAddresses = false): Promise<Adapter[]> {
  const adapters: Adapter[] = [];
  for (const name of await adapterNames(everything())) {
    const { vendor, isFallbackAdapter } = (await firstAdapter(name, everything())).info;
    adapters.push({ name, vendor, isSoftware: isFallbackAdapter });
  }
  const gpus = adapters.filter(({ isSoftware }) => !isSoftware);
  const cards = withAddresses || gpus.length > 1 ? askLayer(await loadDawn(), everything()).cards : [];
  for (const gpu of gpus) {
    // Cards of one name differ in nothing else that Dawn shows, so any pairing is right.
    const place = cards.findIndex(({ name }) => name === gpu.name);
    if (place >= 0) gpu.address = cards.splice(place, 1)[0].address;
  }
  return adapters;
}

/** That adapter of a list, and never another. Throws a NoAdapterError. */
export async function openAdapter(adapter: Adapter, all: readonly Adapter[]): Promise<GPUAdapter> {
  const { name, address } = adapter;
  const namesakes = all.filter((other) => other.name.includes(name));
  const refuse = (reason: string): NoAdapterError =>
    new NoAdapterError(`no way to choose ${labelOf(adapter)}: ${reason}`);
  if (namesakes.length === 1 || (!address && namesakes[0] === adapter))
    return firstAdapter(name, everything());
  if (!address)
    throw refuse(`Dawn takes the first adapter whose name holds that one, which is ${namesakes[0].name}`);
  const variables = { ...everyDriver(), ...onlyCard(address) };
  if (askLayer(await loadDawn(), variables).taken?.address !== address)
    throw refuse("Mesa's device-select layer takes another card for that address, so it is too old");
  // A worker thread cannot change the environment that the layer reads.
  if ((await adapterNames(variables)).length !== 1)
    throw refuse("Mesa's device-select layer did not hide the other cards");
  return firstAdapter(name, variables);
}
