import { createRequire } from 'node:module';

/** Makes a PNG of a figure. The font comes with the package, so pictures are the same on every machine. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  const { renderAsync } = await import('@resvg/resvg-js');
  const fontFiles = [createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')];
  return (await renderAsync(svg, { font: { loadSystemFonts: false, fontFiles }, logLevel: 'off' })).asPng();
}
