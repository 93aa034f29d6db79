import { constants } from 'node:os';

/** npx and timeout pass on a signal that the process also gets for itself. That is one request, not two. */
const ECHO_MILLISECONDS = 2000;

/** Aborts on Ctrl-C or SIGTERM, and sets the exit status to match. A second request ends the process at once. */
export function interruption(onFirst: () => void): AbortSignal {
  const interrupt = new AbortController();
  let first = 0;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (interrupt.signal.aborted) {
        if (performance.now() - first < ECHO_MILLISECONDS) return;
        process.removeAllListeners(signal);
        process.kill(process.pid, signal);
        return;
      }
      first = performance.now();
      process.exitCode = 128 + constants.signals[signal];
      onFirst();
      interrupt.abort();
    });
  }
  return interrupt.signal;
}
