import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { notify, say } from './terminal.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 8642;

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** Every file under a folder, by its address. Requests are looked up here, and never reach the file system. */
function filesIn(folder: string, address = ''): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const [path, own] = [join(folder, entry.name), `${address}/${entry.name}`];
    return entry.isDirectory() ? filesIn(path, own) : [[own, readFileSync(path)]];
  });
}

export async function serve({ port }: { port?: number }): Promise<void> {
  const files = new Map(filesIn(join(dirname(fileURLToPath(import.meta.url)), 'demo')));
  const server = createServer(({ method, url = '/' }, response) => {
    const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
    const file = files.get(path);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (!file) response.writeHead(404, { 'Content-Type': TYPES['.txt'] }).end('Not found\n');
    else {
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response
        .writeHead(200, {
          'Content-Type': type,
          'X-Content-Type-Options': 'nosniff',
          'Cache-Control': 'no-cache',
        })
        .end(file);
    }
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
