import { test } from 'vitest';
import { meetsKingeryBulmash, shockRadius } from '../support/blast.js';
import { builtIn, holds, off, solve } from '../support/run.js';

test('tnt-ground meets Kingery and Bulmash', async () => {
  meetsKingeryBulmash((await solve(builtIn('tnt-ground'))).samples);
});

test("sedov has Sedov's radius and central pressure", async () => {
  const { x, fields } = await solve(builtIn('sedov'));
  holds('shock radius', shockRadius(x, fields.p), 1.02, 0.98);
  // The shock runs at 0.4, so the pressure behind it is 0.4^2 / 1.2; Kamm and Timmes give 0.3655 of that.
  holds('central pressure', off(fields.p[0], (0.3655 * 0.4 ** 2) / 1.2), 0.02);
});
