// The CPU engine, off the page's own thread. Its other end is in remote.ts.

import { CaseError } from 'covolume';
import type { Answer, Call } from './remote.js';
import { createRunner, type Runner } from './runner.js';

let runner: Runner | undefined;

async function answer(call: Call): Promise<unknown> {
  if (call.method === 'create') runner = await createRunner(call.source, call.set);
  else if (call.method === 'advance') return runner?.advance(call.steps, call.until);
  else return call.method === 'fields' ? runner?.fields(call.chosen) : runner?.snapshot();
  return undefined;
}

addEventListener('message', ({ data: { id, call } }: MessageEvent<{ id: number; call: Call }>) => {
  const reply = (rest: Omit<Answer, 'id'>): void => {
    postMessage({ id, ...rest });
  };
  answer(call).then(
    (result) => {
      reply({ result });
    },
    (error: unknown) => {
      reply({ error: error instanceof CaseError ? error.mistakes : String(error) });
    },
  );
});
