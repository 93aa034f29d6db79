// Loaded before the command, this stands in for Dawn's library as FAKE_MACHINE describes it:
//   loadError  what the system's loader says, unless a libstdc++ from the cache is preloaded
//   cards      the GPUs, each a name and a PCI address
//   layer      Mesa's device-select layer: "works", or "inverted" for one that takes any card but the one asked for

import process from 'node:process';

const { env } = process;
const { loadError, cards, layer } = JSON.parse(env.FAKE_MACHINE ?? '{}');

/** @returns {string[][]} */
function visibleCards() {
  if (!layer) return cards;
  /** @type {string[][]} */
  const all = cards;
  const isAsked = all.map(([, address]) => env.DRI_PRIME === `pci-${address.replace(/[:.]/g, '_')}`);
  const taken = env.DRI_PRIME ? isAsked.lastIndexOf(layer === 'works') : -1;
  if (env.MESA_VK_DEVICE_SELECT_DEBUG) {
    const lines = all.map(
      ([name, address], k) => `  GPU ${k}: 10de:20b0 "${name}" discrete GPU ${address}\n`,
    );
    const verdict =
      taken < 0 ? '' : `device-select: device_select_find_dri_prime_tag_default selected ${taken}\n`;
    process.stderr.write(`selectable devices:\n${lines.join('')}${verdict}`.repeat(2));
  }
  return env.MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE === '1' ? [all[Math.max(taken, 0)]] : all;
}

/** @param {string[]} options */
function create(options) {
  const text = options.join().replace('adapter=', '');
  const requestAdapter = async () => {
    const visible = visibleCards();
    if (visible.length === 0) return null;
    const card = visible.find(([name]) => name.includes(text));
    if (!card) throw new Error(visible.map(([name]) => ` * backend: 'vulkan', name: '${name}'`).join('\n'));
    const info = { vendor: 'nvidia', device: 'card', description: card[1], isFallbackAdapter: false };
    const limits = { maxBufferSize: 2 ** 30, maxStorageBufferBindingSize: 2 ** 30 };
    return { info, limits, requestDevice: async () => ({ adapterInfo: info, limits, destroy() {} }) };
  };
  return { requestAdapter };
}

const { dlopen } = process;
process.dlopen = (module, file, ...flags) => {
  if (!file.endsWith('dawn.node')) return dlopen(module, file, ...flags);
  if (loadError && !env.LD_PRELOAD?.includes('libstdc++/libstdc++.so.6')) throw new Error(loadError);
  if (!cards) return dlopen(module, file, ...flags);
  Object.assign(module, { exports: { create, globals: {} } });
};
