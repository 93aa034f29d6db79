import { CaseError, type Mistake } from 'covolume';
import type { Source } from '../store/source.js';
import type { Runner } from './runner.js';

export type Call =
  | { method: 'create'; source: Source; set: string[] }
  | { method: 'advance'; steps: number; until?: number }
  | { method: 'fields'; chosen?: string }
  | { method: 'snapshot' };

export interface Answer {
  id: number;
  result?: unknown;
  error?: string | readonly Mistake[];
}

/** A runner in a worker of its own. */
export async function createRemoteRunner(source: Source, set: string[]): Promise<Runner> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const waiting = new Map<number, (answer: Answer) => void>();
  let calls = 0;
  worker.onmessage = ({ data }: MessageEvent<Answer>) => {
    waiting.get(data.id)?.(data);
  };
  worker.onerror = () => {
    for (const [id, settle] of waiting) settle({ id, error: 'the worker for the CPU engine stopped' });
  };
  const ask = async <Result>(call: Call): Promise<Result> => {
    const id = calls++;
    worker.postMessage({ id, call });
    const { result, error } = await new Promise<Answer>((resolve) => waiting.set(id, resolve));
    waiting.delete(id);
    if (error !== undefined) throw typeof error === 'string' ? new Error(error) : new CaseError(error);
    return result as Result;
  };
  const destroy = worker.terminate.bind(worker);
  await ask({ method: 'create', source, set }).catch((error: unknown) => {
    destroy();
    throw error;
  });
  return {
    advance: (steps, until) => ask({ method: 'advance', steps, until }),
    fields: (chosen) => ask({ method: 'fields', chosen }),
    snapshot: () => ask({ method: 'snapshot' }),
    destroy,
  };
}
