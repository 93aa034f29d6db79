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

/**
 * The cards that the layer finds, and the one that it takes for DRI_PRIME. It says so only on standard error, so this
 * takes a new process. Mesa 22 says nothing, which is as well: for an address it takes any card but that one.
 */
export function askLayer({ entry, loader }: Dawn, variables: Variables): { cards: Card[]; taken?: Card } {
  if (loader === undefined) return { cards: [] };
  const { stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '--eval', ENUMERATE, pathToFileURL(entry).href, loader],
    { env: { ...process.env, ...variables, MESA_VK_DEVICE_SELECT_DEBUG: '1' }, encoding: 'utf8' },
  );
  // It prints the list each time that it is asked for the cards.
  const cards = new Map(
    [...stderr.matchAll(/^ +GPU (\d+): \S+ "(.*)" \w+ GPU (\S+)$/gm)].map(([, place, name, address]) => [
      place,
      { name, address },
    ]),
  );
  return {
    cards: [...cards.values()].sort((a, b) => (a.address < b.address ? -1 : 1)),
    taken: cards.get(/dri_prime_tag_default selected (\d+)/.exec(stderr)?.[1] ?? ''),
  };
}

/** The layer takes another card without a word if it cannot take this one, so `askLayer` must confirm it. */
export function onlyCard(address: string): Variables {
  return {
    ...EVERY_CARD,
    DRI_PRIME: `pci-${address.replace(/[:.]/g, '_')}`,
    MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: '1',
  };
}
