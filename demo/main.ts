// The library in a browser tab: it runs a built-in case and draws its density.

import { interpolateViridis } from 'd3-scale-chromatic';
import { builtInCases, loadCase, Simulation, type Snapshot } from '../src/index.js';

const STEPS_A_PICTURE = 10;

const menu = document.querySelector('select');
const picture = document.querySelector('canvas')?.getContext('2d');
const status = document.querySelector<HTMLElement>('#status');
if (!menu || !picture || !status) throw new Error('the page lacks its menu, canvas or status line');

const palette = Array.from({ length: 256 }, (_, k) =>
  parseInt(`${interpolateViridis(k / 255).slice(1)}ff`, 16),
);
const adapter = 'gpu' in navigator ? await navigator.gpu.requestAdapter() : null;
const device = await adapter?.requestDevice();

function draw(context: CanvasRenderingContext2D, { x, y, fields: { rho, open } }: Snapshot): void {
  const gas = rho.filter((_, k) => open[k] > 0);
  const [low, high] = [gas.reduce((a, b) => Math.min(a, b)), gas.reduce((a, b) => Math.max(a, b))];
  const image = new ImageData(x.length, y.length);
  const pixels = new DataView(image.data.buffer);
  rho.forEach((value, k) => {
    const pixel = (k % x.length) + (y.length - 1 - Math.floor(k / x.length)) * x.length;
    pixels.setUint32(
      4 * pixel,
      open[k] > 0 ? palette[Math.round((255 * (value - low)) / (high - low || 1))] : 0x9aa5b1ff,
    );
  });
  Object.assign(context.canvas, { width: x.length, height: y.length });
  context.putImageData(image, 0, 0);
}

let playing = new AbortController();

const play = async (): Promise<void> => {
  playing.abort();
  const { signal } = (playing = new AbortController());
  const name = new URLSearchParams(location.hash.slice(1)).get('case') ?? '';
  menu.value = builtInCases.has(name) ? name : 'real-gas-tunnel';
  const simulation = await Simulation.create(loadCase(builtInCases.get(menu.value) ?? ''), { device });
  try {
    while (!simulation.finished) {
      await simulation.advance({ steps: STEPS_A_PICTURE, signal });
      const snapshot = await simulation.snapshot();
      if (signal.aborted) return;
      draw(picture, snapshot);
      Object.assign(status.dataset, { engine: simulation.engine, steps: String(snapshot.steps) });
      status.textContent = `Step ${snapshot.steps}, t = ${snapshot.time.toPrecision(3)} s, on ${simulation.adapter}${device ? '' : ': this browser has no WebGPU'}`;
      await new Promise(requestAnimationFrame);
    }
  } finally {
    simulation.destroy();
  }
};

const start = (): void => {
  play().catch((error: unknown) => (status.textContent = String(error)));
};

menu.append(...[...builtInCases.keys()].map((name) => new Option(name)));
menu.addEventListener('change', () => (location.hash = `case=${menu.value}`));
addEventListener('hashchange', start);
start();
