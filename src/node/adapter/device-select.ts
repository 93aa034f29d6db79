// Dawn knows a card only by its name. Mesa's device-select layer, which works over any vendor's Vulkan driver, also
// knows its PCI address, and can hide the other cards.

import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import type { Dawn, Variables } from './dawn.js';
import { PRELOAD_FLAGS } from './vulkan.js';

/** Undoes whatever the layer has been told to prefer or hide. */
export const EVERY_CARD: Variables = {
  MESA_VK_DEVICE_SELECT: undefined,
  MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: undefined,
  DRI_PRIME: undefined,
};

const ENUMERATE = `const [entry, loader] = process.argv.slice(1);
try { process.dlopen({ exports: {} }, loader, ${PRELOAD_FLAGS}); } catch {}
globalThis.gpu = (await import(entry)).create([]);
await gpu.requestAdapter();`;

export interface Card {
  name: string;
  /** As in 0000:3b:00.0. */
  address: string;
}

/** The layer's form of a PCI address, from that of lspci or nvidia-smi. Undefined for any other text. */
export function pciAddress(text: string): string | undefined {
  const parts = /^(?:([\da-f]{4,8}):)?([\da-f]{2}:[\da-f]{2}\.[0-7])$/.exec(text.toLowerCase());
  return parts ? `${(parts.at(1) ?? '').replace(/^0+/, '').padStart(4, '0')}:${parts[2]}` : undefined;
}

/** None without the layer. It ends the process that it has listed the cards for, so this takes a new one. */
export function listCards({ entry, loader }: Dawn, variables: Variables): Card[] {
  if (loader === undefined) return [];
  const { stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '--eval', ENUMERATE, pathToFileURL(entry).href, loader],
    { env: { ...process.env, ...variables, MESA_VK_DEVICE_SELECT: 'list' }, encoding: 'utf8' },
  );
  return [...stderr.matchAll(/^ +GPU \d+: \S+ "(.*)" \w+ GPU (\S+)$/gm)]
    .map(([, name, address]) => ({ name, address }))
    .sort((a, b) => (a.address < b.address ? -1 : 1));
}

/** The layer takes its default card if no card has the address, so the address must come from `listCards`. */
export function onlyCard(address: string): Variables {
  return {
    ...EVERY_CARD,
    DRI_PRIME: `pci-${address.replace(/[:.]/g, '_')}`,
    MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: '1',
  };
}
