import { NoAdapterError, requestDevice } from './dawn.js';

export const ENGINES = ['auto', 'gpu', 'cpu'] as const;
export type Engine = (typeof ENGINES)[number];

/** The device that an engine runs on; none for the CPU engine. Only `auto` falls back, and it says so. */
export async function deviceFor(
  engine: Engine,
  notify: (notice: string) => void,
): Promise<GPUDevice | undefined> {
  if (engine === 'cpu') return undefined;
  try {
    return await requestDevice();
  } catch (error) {
    if (engine === 'gpu' || !(error instanceof NoAdapterError)) throw error;
    notify(`${error.message}. Using the CPU engine; "covolume devices" says how to get an adapter.`);
    return undefined;
  }
}
