import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { notify, say } from './terminal.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 8642;
const PLAIN_TEXT = 'text/plain; charset=utf-8';

export async function serve({ port }: { port?: number }): Promise<void> {
  const sendFile = sirv(join(dirname(fileURLToPath(import.meta.url)), 'demo'), {
    // With `dev`, each file is looked for when it is asked for, so a new build does not stop the server.
    dev: true,
    etag: true,
    setHeaders(response, path) {
      response.setHeader('X-Content-Type-Options', 'nosniff');
      if (path.endsWith('.txt')) response.setHeader('Content-Type', PLAIN_TEXT);
      if (path.endsWith('.js')) response.setHeader('Content-Type', 'text/javascript; charset=utf-8');
    },
    onNoMatch: (_request, response) =>
      response.writeHead(404, { 'Content-Type': PLAIN_TEXT }).end('Not found\n'),
  });
  const server = createServer((request, response) => {
    // The page never asks for part of a file, and sirv throws on a range that runs backwards.
    delete request.headers.range;
    if (request.method === 'GET' || request.method === 'HEAD') sendFile(request, response);
    else response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  });
  const listen = (wanted: number): Promise<void> =>
    new Promise((resolve, reject) => {
      server.once('error', reject).listen(wanted, HOST, resolve);
    });
  try {
    await listen(port ?? USUAL_PORT);
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    if (port !== undefined)
      throw new Error(
        `cannot listen on port ${port}${taken ? ', which is in use' : ''}. Choose another --port.`,
        { cause: error },
      );
    await listen(0);
  }
  say(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
  notify('The workbench is at that address. Open it in a browser with WebGPU; Ctrl-C stops the server.');
}
