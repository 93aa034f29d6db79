// Gathers what the two entries need from tsc's declarations. The rest names members that are stripped as internal,
// so it would not compile for a user.

import { rmSync } from 'node:fs';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const EVERY_MODULE = 'dist/types';

const bundle = await rollup({
  input: { index: `${EVERY_MODULE}/src/index.d.ts`, node: `${EVERY_MODULE}/src/node/index.d.ts` },
  plugins: [dts()],
  treeshake: { moduleSideEffects: false },
});
await bundle.write({
  dir: 'dist',
  chunkFileNames: 'shared.d.ts',
  minifyInternalExports: false,
});
rmSync(EVERY_MODULE, { recursive: true });
