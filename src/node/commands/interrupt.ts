import { constants } from 'node:os';

/** Aborts on Ctrl-C or SIGTERM, and sets the exit status. A second signal finds no handler, and ends the process. */
export function stopOnSignal(notify: (notice: string) => void): AbortSignal {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      notify('Stopping, and writing what has been computed.');
      process.exitCode = 128 + constants.signals[signal];
      interrupt.abort();
    });
  }
  return interrupt.signal;
}
