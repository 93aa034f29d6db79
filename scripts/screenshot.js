// Takes the README's picture of the workbench.

import { fileURLToPath, URL } from 'node:url';
import { launchBrowser, startServer } from './browser.js';

/* global document */

const [browser, server] = await Promise.all([launchBrowser(), startServer()]);
const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, colorScheme: 'dark' });
await page.goto(`${server.address}#case=real-gas-tunnel`);
await page.waitForFunction(
  () => Number(document.querySelector('#status')?.getAttribute('data-time')) > 2.65e-4,
  null,
  { timeout: 600_000 },
);
await page.screenshot({ path: fileURLToPath(new URL('../docs/pictures/workbench.png', import.meta.url)) });
server.stop();
await browser.close();
