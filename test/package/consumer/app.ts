// A user's page, which Vite builds.

import { builtInCases, loadCase, Simulation } from 'covolume';

async function solve(): Promise<object> {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  const simulation = await Simulation.create(loadCase(builtInCases.get('sod') ?? ''), { device });
  await simulation.advance();
  return { engine: simulation.engine, p: (await simulation.snapshot()).fields.p[240] };
}

void solve()
  .catch((error: unknown) => ({ error: String(error) }))
  .then((result) => {
    document.body.append(Object.assign(document.createElement('output'), { value: JSON.stringify(result) }));
  });
